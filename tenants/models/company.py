from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

DEFAULT_COLOUR = "#1f5f4a"


class Market(models.TextChoices):
    BRAZIL = "BR", _("Brazil")
    PORTUGAL = "PT", _("Portugal")
    COLOMBIA = "CO", _("Colombia")


CURRENCIES = {"BR": "BRL", "PT": "EUR", "CO": "COP"}
TIMEZONES = {"BR": "America/Sao_Paulo", "PT": "Europe/Lisbon", "CO": "America/Bogota"}


class Company(models.Model):
    name = models.CharField(_("name"), max_length=120)
    slug = models.SlugField(_("short name in addresses"), unique=True)
    market = models.CharField(_("market"), max_length=2, choices=Market, default=Market.BRAZIL)
    tax_id = models.CharField(_("tax id"), max_length=24, blank=True)
    # Only tenants.branding.set_logo writes it, so it is always a PNG of our own making.
    logo = models.FileField(_("logo"), upload_to="logos", blank=True, editable=False)
    colour = models.CharField(
        _("brand colour"),
        max_length=7,
        default=DEFAULT_COLOUR,
        validators=[RegexValidator(r"\A#[0-9a-fA-F]{6}\Z", _("Give a colour such as #1f5f4a."))],
    )
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("phone"), max_length=40, blank=True)
    website = models.URLField(_("website"), blank=True)
    address = models.CharField(_("address"), max_length=240, blank=True)
    legal_text = models.TextField(_("legal text"), max_length=4000, blank=True)
    requires_two_factor = models.BooleanField(_("requires two-factor sign-in"), default=False)
    is_demo = models.BooleanField(_("demo"), default=False)
    created_at = models.DateTimeField(_("created at"), auto_now_add=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("company")
        verbose_name_plural = _("companies")
        constraints = [
            models.CheckConstraint(condition=models.Q(market__in=Market.values), name="known_market")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def currency(self) -> str:
        return CURRENCIES[self.market]

    @property
    def timezone(self) -> str:
        return TIMEZONES[self.market]
