from proposals.layout.services import save_layout
from proposals.models import PdfLayout
from tenants.models import Company

ORDER = [
    "cover",
    "glance",
    "bill",
    "cash_flow",
    "comparison",
    "offers",
    "system",
    "energy",
    "units",
    "risk",
    "terms",
]
WORDING = {
    "cover": {"title": "O sol da serra, na sua conta de luz", "intro": "Projeto, instalação e homologação."},
    "bill": {
        "title": "O que muda na sua conta",
        "intro": "Começamos pelo que mais importa: quanto você paga hoje e quanto passa a pagar, mês a mês.",
    },
    "system": {"title": "O que vai no seu telhado"},
}


def load(company: Company) -> None:
    """One company puts the money before the equipment, in its own words."""
    if company.slug == "serra" and not PdfLayout.objects.exists():
        save_layout(company, ORDER, ["days"], {"pt-br": WORDING})
