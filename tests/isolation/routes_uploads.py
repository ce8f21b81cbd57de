"""The routes, with a production upload. tests/uploads shows that technicians reach no other kind."""

from tests.isolation.declare import MONITORS, Route, mark
from uploads.models import Original
from uploads.services import create_upload


def an_upload(company):
    days = "".join(f"2025-03-{day:02},{20 + day * 7 % 11}\n" for day in range(1, 21))
    files = [(f"{mark(company)}.csv", f"Date,Yield (kWh)\n{days}".encode())]
    return {"pk": create_upload(company, "production", files).pk}


def an_original(company):
    return {"pk": Original.objects.get(upload=an_upload(company)["pk"]).pk}


def some_uploads(company):
    return an_upload(company) and {}


ROUTES = [
    Route("upload-list", MONITORS, some_uploads),
    Route("upload-new", MONITORS),
    Route("upload-review", MONITORS, an_upload),
    Route("upload-delete", MONITORS, an_upload),
    Route("upload-download", MONITORS, an_original),
    Route("api-upload-list", MONITORS, some_uploads),
    Route("api-upload-detail", MONITORS, an_upload),
    Route("api-upload-confirm", MONITORS, an_upload),
]
