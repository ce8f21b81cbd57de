from tests.isolation.declare import MONITORS, OWNERS, SELLERS, Route, mark
from tests.isolation.routes_records import as_pk, listing
from tests.monitoring.plants import START, accepted_proposal, add_days, simple_plant


def a_plant(company):
    return {"plant_id": simple_plant(mark(company)).pk}


def an_import(company):
    return {"import_id": add_days(simple_plant(mark(company)), START, [40])[0].pk}


def an_alert(company):
    alerts = simple_plant(mark(company)).alerts
    return {"alert_id": alerts.create(kind="zero_output", first_day=START, last_day=START, lost_kwh=40).pk}


def an_accepted_proposal(company):
    return {"proposal_id": accepted_proposal(mark(company), years=1).pk}


PLANT_PAGES = ["detail", "edit", "start-earlier", "history", "readings", "upload", "sun", "alerts"]
PLANT_RESOURCES = ["yields", "savings", "readings", "irradiation", "fetch-irradiation"]

ROUTES = [
    Route("plant-list", MONITORS, listing(a_plant)),
    Route("plant-new", MONITORS),
    Route("plant-from-proposal", SELLERS, an_accepted_proposal),
    *(Route(f"plant-{page}", MONITORS, a_plant) for page in PLANT_PAGES),
    Route("plant-delete", OWNERS, a_plant),
    Route("plant-import-decide", MONITORS, an_import),
    Route("plant-fleet-alerts", MONITORS, listing(an_alert)),
    Route("plant-alert-detail", MONITORS, an_alert),
    Route("monitoring-limits", OWNERS),
    Route("api-monitoring-limits", MONITORS, writers=OWNERS),
    Route("api-plant-list", MONITORS, listing(a_plant)),
    Route("api-plant-fleet", MONITORS, listing(a_plant)),
    Route("api-plant-detail", MONITORS, as_pk(a_plant)),
    Route("api-plant-remove", OWNERS, as_pk(a_plant)),
    *(Route(f"api-plant-{resource}", MONITORS, as_pk(a_plant)) for resource in PLANT_RESOURCES),
    Route("api-plant-import-detail", MONITORS, as_pk(an_import)),
    Route("api-plant-import-decide", MONITORS, as_pk(an_import)),
    Route("api-alert-list", MONITORS, listing(an_alert)),
    Route("api-alert-detail", MONITORS, as_pk(an_alert)),
    Route("api-alert-notes", MONITORS, as_pk(an_alert)),
]
