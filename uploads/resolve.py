"""Puts the data of the uploads that a quote document names into the document."""

import re

from calculations.errors import InputError, Problem, refusal
from calculations.notes import Json, Note, Remarks
from tenants.scoping import open_company
from uploads import packing, services
from uploads.models import Kind, Upload

KINDS = {"consumption": Kind.LOAD, "production": Kind.PRODUCTION, "weather": Kind.WEATHER}


def inline_uploads(document: Json, remarks: Remarks) -> None:
    """Replaces each section's `upload` in place. A document that names one needs its company's scope open."""
    for key, kind in KINDS.items():
        section = document.get(key)
        if not isinstance(section, dict) or (upload_id := section.pop("upload", None)) is None:
            continue
        path = f"{key}.upload"
        upload = _usable(upload_id, kind, path)
        values = _values(upload, path)
        for name in values:
            if section.get(name) is not None:
                raise refusal(path, "Give either an upload or “{key}”, not both.", key=name)
        section.update(values)
        for warning in upload.report["warnings"]:
            remarks.warn(Note(**warning))


def _usable(upload_id: object, kind: Kind, path: str) -> Upload:
    if open_company() is None:
        raise refusal(path, "An upload can be named only inside a company.")
    if isinstance(upload_id, str) and re.fullmatch(r"[0-9]{1,18}", upload_id):
        upload_id = int(upload_id)
    if type(upload_id) is not int or not 0 < upload_id < 2**63:
        raise refusal(path, "Give an upload's id, which is a whole number.")
    upload = Upload.objects.filter(pk=upload_id).first()
    if upload is None:
        raise refusal(path, "Upload {id} was deleted or never existed. Choose another.", id=str(upload_id))
    if upload.kind != kind:
        raise refusal(path, "“{name}” holds another kind of data.", name=upload.name)
    if not upload.is_confirmed:
        raise refusal(path, "“{name}” has not been confirmed yet.", name=upload.name)
    return upload


def _values(upload: Upload, path: str) -> Json:
    if upload.kind == Kind.WEATHER:
        return packing.unpack_weather(upload.parsed)
    try:
        return services.series_of(upload).as_document()
    except InputError as error:
        raise InputError(*(Problem(path, problem.note) for problem in error.problems)) from None
