"""Small files, and shortcuts for uploading them."""

from datetime import datetime, timedelta

from django.core.files.uploadedfile import SimpleUploadedFile

from tenants.scoping import company_scope
from uploads import services

# 01/02 may be in January or in February.
AMBIGUOUS = b"Date,Energy (kWh)\n01/02/2025 10:00,1\n01/02/2025 11:00,2\n01/02/2025 12:00,1\n"
NOT_A_SERIES = b"name,colour\nrose,red\nviolet,blue\n"


def hourly(days=14, first=datetime(2025, 3, 10), skip=()):
    """Each day holds 42 kWh: 3 kW from 8:00 to 17:00, and 1 kW otherwise."""
    starts = [first + timedelta(hours=hour) for hour in range(days * 24) if hour not in skip]
    rows = [f"{start:%Y-%m-%d %H:%M},{3 if 8 <= start.hour < 17 else 1}" for start in starts]
    return "\n".join(["Start,Energy (kWh)", *rows]).encode()


def daily(days=20):
    return (
        "Date,Energy (kWh)\n" + "".join(f"2025-03-{day + 1:02},{20 + day * 7 % 11}\n" for day in range(days))
    ).encode()


def as_file(content, name="curve.csv"):
    return SimpleUploadedFile(name, content)


def uploaded(company, kind="load", content=None, *, confirmed=False, name="curve.csv", **keys):
    with company_scope(company):
        upload = services.create_upload(company, kind, [(name, content or hourly())], **keys)
        return services.confirm(upload) if confirmed else upload


def epw():
    """Every day has 500 W/m² for ten hours."""
    hours = [datetime(2025, 1, 1) + timedelta(hours=hour) for hour in range(8760)]
    rows = [
        f"2025,{t.month},{t.day},{t.hour + 1},0,x,25,20,70,101000,0,0,0,{sun},0,{sun}"
        for t in hours
        for sun in [500 if 7 <= t.hour < 17 else 0]
    ]
    head = ["LOCATION,Sample,RJ,BRA,Made up,0,-22.9,-43.2,-3,5", "DATA PERIODS,1,1,Data,Sunday,1/1,12/31"]
    return "\n".join(head + rows).encode()
