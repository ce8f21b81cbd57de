"""Internal copies are for owners here, since the walk's other members are granted nothing confidential."""

from monitoring.reports.monthly import create_link
from tests.calculations.test_offers import TOY
from tests.isolation.declare import MONITORS, OWNERS, PUBLIC, Route, mark
from tests.monitoring.reporting import plant_of, produce, reviewed


def new_plant(company):
    # With no money part, the PDFs that the walk renders are one page.
    return plant_of(company, TOY, name=mark(company), has_money=False)


def a_plant(key):
    return lambda company: {key: new_plant(company).pk}


def a_review(key):
    def build(company):
        produce(plant := new_plant(company))
        return {key: plant.pk, "year": reviewed(plant).year}

    return build


def a_link(key):
    def build(company):
        link = create_link(new_plant(company), "2023-06")
        return {key: link.plant_id, "link_id": link.pk}

    return build


ROUTES = [
    Route("customer-report", PUBLIC),
    Route("customer-report-pdf", PUBLIC),
    Route("plant-reports", MONITORS, a_plant("plant_id")),
    Route("plant-report-link", MONITORS, a_link("plant_id")),
    Route("plant-report-revoke", MONITORS, a_link("plant_id")),
    Route("plant-review", MONITORS, a_review("plant_id")),
    Route("plant-review-start", MONITORS, a_review("plant_id")),
    Route("plant-review-pdf", MONITORS, a_review("plant_id")),
    Route("plant-review-internal", OWNERS, a_review("plant_id")),
    Route("plant-verification", MONITORS, a_plant("plant_id")),
    Route("api-plant-reviews", MONITORS, a_plant("id")),
    Route("api-plant-review", MONITORS, a_review("id")),
    Route("api-plant-review-pdf", MONITORS, a_review("id")),
    Route("api-plant-review-internal", OWNERS, a_review("id")),
    Route("api-plant-reports", MONITORS, a_plant("id")),
    Route("api-plant-report", MONITORS, a_link("id")),
    Route("api-plant-report-email", MONITORS, a_link("id")),
    Route("api-plant-verification", MONITORS, a_plant("id")),
    Route("api-plant-verified", MONITORS, a_review("id")),
]
