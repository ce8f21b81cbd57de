from proposals.api import urls as api
from proposals.builder import urls as builder
from proposals.clients import urls as clients
from proposals.closing import urls as closing
from proposals.customer import urls as customer
from proposals.drafts import urls as drafts
from proposals.equipment import urls as equipment
from proposals.investor import urls as investor
from proposals.layout import urls as layout
from proposals.onboarding import urls as onboarding
from proposals.options import urls as options
from proposals.pipeline import urls as pipeline
from proposals.plans import urls as plans
from proposals.pricing import urls as pricing
from proposals.privacy import urls as privacy
from proposals.risk import urls as risk
from proposals.sizing import urls as sizing
from proposals.standalone import urls as standalone
from proposals.workbook import urls as workbook

public_patterns = customer.public_patterns
company_patterns = [
    *builder.patterns,
    *clients.patterns,
    *closing.patterns,
    *options.patterns,
    *customer.company_patterns,
    *drafts.patterns,
    *equipment.patterns,
    *investor.patterns,
    *layout.patterns,
    *onboarding.patterns,
    *pipeline.patterns,
    *plans.patterns,
    *pricing.patterns,
    *privacy.patterns,
    *risk.patterns,
    *sizing.patterns,
    *standalone.patterns,
    *workbook.patterns,
]
api_patterns = [
    *api.patterns,
    *clients.api_patterns,
    *closing.api_patterns,
    *options.api_patterns,
    *pipeline.api_patterns,
    *equipment.api_patterns,
    *pricing.api_patterns,
    *privacy.api_patterns,
    *investor.api_patterns,
    *layout.api_patterns,
    *risk.api_patterns,
    *sizing.api_patterns,
]
