from proposals.api import urls as api
from proposals.builder import urls as builder
from proposals.clients import urls as clients
from proposals.customer import urls as customer
from proposals.drafts import urls as drafts
from proposals.equipment import urls as equipment
from proposals.plans import urls as plans

public_patterns = customer.public_patterns
company_patterns = [
    *builder.patterns,
    *clients.patterns,
    *customer.company_patterns,
    *drafts.patterns,
    *equipment.patterns,
    *plans.patterns,
]
api_patterns = api.patterns
