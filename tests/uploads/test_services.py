from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest
from django.core.management import call_command
from django.utils import timezone

from calculations.errors import InputError
from calculations.notes import Remarks
from proposals.demo import files as demo
from readers.series import Options, read_series
from tenants.scoping import company_scope
from tests.uploads.samples import AMBIGUOUS, NOT_A_SERIES, daily, hourly, uploaded
from uploads import limits, presentation, services
from uploads.models import Upload
from uploads.resolve import inline_uploads


def stored_paths(upload):
    return [Path(original.content.path) for original in upload.originals.all()]


def test_the_stored_series_is_the_one_that_was_read(in_company):
    content = hourly(first=datetime(2025, 5, 20), skip={30, 31})
    stored = services.series_of(uploaded(in_company, content=content, options={"timezone": "Europe/Lisbon"}))
    read = read_series([("curve.csv", content)], "load", Options(timezone="Europe/Lisbon"))
    assert stored.summary() == read.summary()
    assert stored.missing_intervals == 2
    for name in ("starts", "ends", "kwh"):
        np.testing.assert_array_equal(getattr(stored, name), getattr(read, name))


def test_several_files_make_one_series(in_company):
    files = [("b.csv", hourly(30, datetime(2025, 4, 1))), ("a.csv", hourly(31, datetime(2025, 3, 1)))]
    upload = services.create_upload(in_company, "load", files)
    assert (upload.name, services.series_of(upload).total_kwh) == ("b (+1)", 61 * 42)


def test_the_heat_map_follows_the_local_clock(in_company):
    grid = presentation.power_by_day_and_hour(
        services.series_of(uploaded(in_company, content=hourly(skip={30})))
    )
    assert grid.shape == (14, 24)
    assert grid[0].tolist() == [1] * 8 + [3] * 9 + [1] * 7
    assert np.argwhere(np.isnan(grid)).tolist() == [[1, 6]]


@pytest.mark.parametrize(
    ("content", "state"), [(AMBIGUOUS, "doubt"), (NOT_A_SERIES, "refused")], ids=["doubt", "refused"]
)
def test_only_what_was_read_can_be_confirmed(in_company, content, state):
    upload = uploaded(in_company, content=content)
    with pytest.raises(InputError):
        services.confirm(upload)
    assert upload.state == state


def test_a_confirmed_upload_cannot_change(in_company):
    upload = uploaded(in_company, confirmed=True)
    for change in (
        upload.save,
        lambda: services.rename(upload, "x"),
        lambda: services.read_again(upload, {}),
    ):
        with pytest.raises(InputError, match="cannot be changed"):
            change()


def test_a_reading_that_was_not_seen_is_not_confirmed(in_company):
    upload = uploaded(in_company)
    services.read_again(Upload.objects.get(), {"unit": "Wh"})
    with pytest.raises(InputError, match="read again"):
        services.confirm(upload)
    assert not upload.is_confirmed


def test_a_big_file_is_read_in_a_job_and_a_late_job_changes_nothing(
    in_company, monkeypatch, django_capture_on_commit_callbacks
):
    monkeypatch.setattr(limits, "READ_AT_ONCE_BYTES", 10)
    upload = uploaded(in_company)
    assert (upload.state, upload.job.state) == ("reading", "queued")
    with django_capture_on_commit_callbacks(execute=True):
        services.read_again(upload, {"unit": "MWh"})
    services.read_and_store(upload.pk, version=1)
    upload.refresh_from_db()
    assert (upload.job.state, services.series_of(upload).total_kwh) == ("done", 588_000)


@pytest.mark.parametrize(
    ("keys", "path"),
    [
        ({"files": []}, "files"),
        ({"files": [("empty.csv", b"")]}, "files"),
        ({"files": [("a.csv", b"1")] * 101}, "files"),
        ({"kind": "wind"}, "kind"),
        ({"subject": "no colon"}, "subject"),
        ({"options": {"timezone": "Mars/Olympus"}}, "timezone"),
        ({"options": {"colour": "red"}}, "colour"),
        ({"kind": "weather", "options": {"near": [100, 0]}}, "near"),
    ],
)
def test_bad_input_saves_nothing(in_company, keys, path):
    with pytest.raises(InputError) as error:
        services.create_upload(in_company, **{"kind": "load", "files": [("a.csv", hourly())]} | keys)
    assert error.value.problems[0].path == path
    assert not Upload.objects.exists()


def test_erasing_a_subject_takes_its_files_only(
    in_company, other_company, django_capture_on_commit_callbacks
):
    gone = stored_paths(uploaded(in_company, subject="client:1", confirmed=True))
    kept = [uploaded(in_company, subject="client:12"), uploaded(in_company)]
    theirs = uploaded(other_company, subject="client:1")
    with django_capture_on_commit_callbacks(execute=True):
        assert (services.erase_subject("client:1"), services.erase_subject("")) == (1, 0)
    assert not gone[0].exists() and all(stored_paths(upload)[0].exists() for upload in kept)
    assert set(Upload._base_manager.all()) == {*kept, theirs}


def test_the_sweep_takes_old_unconfirmed_uploads(company, other_company):
    old = [uploaded(company), uploaded(other_company), uploaded(company, confirmed=True)]
    fresh = uploaded(company)
    Upload._base_manager.exclude(pk=fresh.pk).update(created_at=timezone.now() - timedelta(days=4))
    call_command("periodic", now="uploads")
    assert set(Upload._base_manager.all()) == {old[2], fresh}


def test_choices_are_the_subjects_own_and_nobodys(in_company):
    own, other, free = (uploaded(in_company, confirmed=True, subject=s) for s in ("client:1", "client:2", ""))
    uploaded(in_company, subject="client:1")
    uploaded(in_company, "production", confirmed=True)
    assert [pk for pk, _label in services.choices("load", "client:1")] == [free.pk, own.pk]
    assert [pk for pk, _label in services.choices("load")] == [free.pk, other.pk, own.pk]


def test_a_document_gets_the_uploads_data(in_company):
    document = {"consumption": {"upload": uploaded(in_company, confirmed=True).pk, "growth": 0.01}}
    inline_uploads(document, Remarks())
    series = document["consumption"].pop("series")
    assert document == {"consumption": {"growth": 0.01}}
    assert (series["start"], series["step_minutes"]) == ("2025-03-10T00:00:00-03:00", 60)
    assert sum(series["kwh"]) == 588


def test_a_document_is_refused_at_the_key_that_names_an_unusable_upload(in_company, other_company):
    deleted = uploaded(in_company, confirmed=True)
    services.delete_upload(deleted)
    unusable = {
        deleted.pk: "deleted",
        uploaded(other_company, confirmed=True).pk: "deleted or never existed",
        uploaded(in_company).pk: "not been confirmed",
        uploaded(in_company, "production", confirmed=True).pk: "another kind",
        uploaded(in_company, content=daily(), confirmed=True).pk: "twelve months",
        10**30: "whole number",
        "abc": "whole number",
    }
    for upload_id, cause in unusable.items():
        with pytest.raises(InputError, match=rf"^consumption\.upload: .*{cause}"):
            inline_uploads({"consumption": {"upload": upload_id}}, Remarks())
    with company_scope(None), pytest.raises(InputError, match="inside a company"):
        inline_uploads({"weather": {"upload": 1}}, Remarks())


def test_the_demo_has_one_year_of_a_factory(in_company):
    demo.load(in_company)
    demo.load(in_company)
    upload = Upload.objects.get()
    series = services.series_of(upload)
    assert upload.is_confirmed and "demo" in upload.name
    assert (len(series.kwh), series.missing_intervals) == (365 * 96, 96)
