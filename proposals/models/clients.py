from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import get_supported_language_variant
from django.utils.translation import gettext_lazy as _

from tariffs.places.names import fold
from tenants.models import TenantModel

MARKET_LANGUAGES = {"BR": "pt-br", "PT": "pt-pt", "CO": "es-co"}


def languages() -> list[tuple[str, str]]:
    return list(settings.LANGUAGES)


def market_language(market: str) -> str:
    """The nearest that is shipped to what the market's customers read."""
    try:
        return get_supported_language_variant(MARKET_LANGUAGES[market])
    except LookupError:
        return "en"


class Client(TenantModel):
    class Kind(models.TextChoices):
        PERSON = "person", _("Person")
        COMPANY = "company", _("Company")

    kind = models.CharField(_("type"), max_length=10, choices=Kind, default=Kind.PERSON)
    name = models.CharField(_("name"), max_length=150)
    tax_id = models.CharField(_("tax id"), max_length=30, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("phone"), max_length=30, blank=True)
    language = models.CharField(_("language of proposals"), max_length=10, choices=languages, default="pt-br")
    bill_taxes = models.JSONField(default=dict, editable=False)
    """Tariff keys copied from the client's own bill, with which new quotes start."""
    search_text = models.TextField(editable=False, default="")
    """Name first, without accents or case: SQLite can neither search nor sort that way itself."""
    created_at = models.DateTimeField(auto_now_add=True)
    erased_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["search_text", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "tax_id"], condition=~models.Q(tax_id=""), name="client_tax_id_per_company"
            ),
            models.CheckConstraint(condition=~models.Q(name=""), name="client_has_name"),
            models.CheckConstraint(
                condition=models.Q(kind__in=["person", "company"]), name="known_client_kind"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **options: Any) -> None:
        self.index_for_search()
        if options.get("update_fields"):
            options["update_fields"] = [*options["update_fields"], "search_text"]
        super().save(*args, **options)

    def index_for_search(self) -> None:
        numbers = (fold(number).replace(" ", "") for number in (self.tax_id, self.phone))
        self.search_text = "  ".join([fold(self.name), fold(self.email), *numbers])


class Site(TenantModel):
    client = models.ForeignKey(Client, models.CASCADE, related_name="sites")
    place = models.CharField(_("town"), max_length=200)
    """A town's label or coordinates, as `tariffs.places.find_place` reads them."""
    address = models.CharField(_("address"), max_length=200, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.address, self.place]))
