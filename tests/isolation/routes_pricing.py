from proposals.models import (
    Battery,
    ChargeController,
    DiscountApproval,
    Extra,
    Kit,
    OffGridInverter,
)
from tests.isolation.declare import OWNERS, SELLERS, Route, mark
from tests.isolation.routes_offers import a_proposal_by_id
from tests.isolation.routes_proposals import a_proposal, new_proposal
from tests.isolation.routes_records import a_panel, an_inverter, listing
from tests.isolation.routes_tenants import a_member


def item(model, **values):
    return lambda company: {"pk": model.objects.create(model=mark(company), **values).pk}


def a_kit(company):
    parts = {"panel_id": a_panel(company)["pk"], "inverter_id": an_inverter(company)["pk"]}
    return item(Kit, panel_count=8, **parts)(company)


def a_request(company):
    asked = {"kwp": 5, "price": 9000, "list_price": 10_000, "reason": mark(company)}
    return {"pk": DiscountApproval.objects.create(proposal=new_proposal(company), **asked).pk}


def a_member_by_id(company):
    return {"id": next(iter(a_member(company).values()))}


GOODS = [
    ("kit", "kit", a_kit),
    ("battery", "battery", item(Battery, voltage=48, capacity_ah=100, depth_of_discharge=1, life_years=10)),
    ("controller", "charge-controller", item(ChargeController, current_a=60, voltage=48)),
    ("offgrid-inverter", "offgrid-inverter", item(OffGridInverter, power_kw=5, voltage=48)),
    ("extra", "extra", item(Extra, price=100)),
]
ROUTES = [
    Route("equipment-import", OWNERS),
    Route("price-rules", OWNERS),
    Route("price-approvals", OWNERS, listing(a_request)),
    Route("price-approval-decide", OWNERS, a_request),
    Route("proposal-price", SELLERS, a_proposal),
    Route("api-equipment-import", OWNERS),
    Route("api-pricing-rules", SELLERS, writers=OWNERS),
    Route("api-member-discount-limit", OWNERS, a_member_by_id),
    Route("api-proposal-discount", SELLERS, a_proposal_by_id),
    Route("api-discount-approval-list", OWNERS, listing(a_request)),
    Route("api-discount-approval-approve", OWNERS, a_request),
    Route("api-discount-approval-refuse", OWNERS, a_request),
]
for page, resource, build in GOODS:
    ROUTES += [
        Route(f"equipment-{page}-new", OWNERS),
        Route(f"equipment-{page}-edit", OWNERS, build),
        Route(f"equipment-{page}-delete", OWNERS, build),
        Route(f"api-{resource}-list", SELLERS, listing(build), writers=OWNERS),
        Route(f"api-{resource}-detail", SELLERS, build, writers=OWNERS),
    ]
