import pytest

from calculations import InputError, run_quote
from tests.calculations.cases import rio_home

PORTO = {"latitude": 41.16, "longitude": -8.62}


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"start": "2027-13"}, "start"),
        ({"years": 41}, "years"),
        ({"years": True}, "years"),
        ({"consumption": {"monthly_kwh": [500] * 11 + [-1]}}, "consumption.monthly_kwh.11"),
        ({"consumption": {"monthly_kwh": [float("nan")] * 12}}, "consumption.monthly_kwh.0"),
        ({"consumption": {"average_kwh": 500}}, "consumption"),
        ({"consumption": {"monthly_kwh": None, "monthly_bill": 60}}, "consumption.monthly_bill"),
        ({"economics": {"discount_rate": 12}}, "economics.discount_rate"),
        ({"tariff": {"te": 302}}, "tariff.te"),
        ({"tariff": {"fio_b": 0.9}}, "tariff.fio_b"),
        ({"tariff": {"flag": "blue"}}, "tariff.flag"),
        ({"tariff": {"connection": "four_phase"}}, "tariff.connection"),
        ({"tariff": {"icms": [{"up_to_kwh": 50, "rate": 0}]}}, "tariff.icms"),
        ({"tariff": {"rule": "other"}}, "tariff.rule"),
        ({"offers": [{"kind": "purchase", "term": 1}]}, "offers.0.term"),
        ({"offers": [{}]}, "offers.0.kind"),
        ({"price": {"total": None}}, "price"),
        ({"production": None}, "site"),
        ({"site": {"timezone": "../etc"}}, "site.timezone"),
        ({"production": None, "site": PORTO, "weather": {"monthly_ghi": [6] * 12}}, "weather.monthly_ghi.0"),
        ({"system": {"roofs": [{}]}}, "production.kwp"),
        ({"system": {"roofs": [{"panels": 0}]}}, "system.roofs.0.panels"),
        ({"system": {"roofs": [{"panels": 8}, {}]}}, "system.roofs.1.panels"),
        ({"system": {"roofs": [{"area_m2": 9}]}}, "system.panel.footprint_m2"),
    ],
)
def test_bad_input_is_refused_by_its_key(changes, path):
    with pytest.raises(InputError) as refused:
        run_quote(rio_home(**changes))
    assert refused.value.problems[0].path == path
    assert "{" not in str(refused.value)


@pytest.mark.parametrize("document", [[], "text", None, {"start": object()}])
def test_what_is_no_document_is_refused(document):
    with pytest.raises(InputError):
        run_quote(document)
