from calculations.document.parsing import parse
from calculations.document.quote import OneOffer
from proposals.models import Plan


def save_plan(plan: Plan) -> Plan:
    """Raises InputError, under `offer`, for terms that no quote could use."""
    parse(OneOffer, {"offer": plan.offer})
    plan.offer = {key: value for key, value in plan.offer.items() if key not in ("id", "name")}
    plan.save()
    return plan
