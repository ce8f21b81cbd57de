from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from proposals.models.proposals import Proposal
from tenants.models import Membership, TenantModel


def _share(label: Any, **options: Any) -> models.DecimalField:
    return models.DecimalField(label, max_digits=7, decimal_places=6, **options)


def discount_share(price: float, list_price: float | None, contract_share: float) -> float | None:
    """A price over the list makes up for nothing, since not every contract follows the price."""
    return None if list_price is None else 1 - min(price / list_price, 1) * (1 - contract_share)


class PricingRules(TenantModel):
    """How a company prices. Margin, taxes and commission are shares of the price that the customer pays."""

    class Method(models.TextChoices):
        BANDS = "bands", _("By bands per kWp")
        COST_PLUS = "cost_plus", _("By cost plus margin")

    method = models.CharField(_("pricing method"), max_length=10, choices=Method, default=Method.BANDS)
    margin = _share(_("margin"), default=0)
    tax_share = _share(_("taxes on the sale"), default=0)
    commission_share = _share(_("commission"), default=0)
    cost_per_kwp = models.DecimalField(_("other costs per kWp"), max_digits=14, decimal_places=2, default=0)
    fixed_cost = models.DecimalField(_("fixed costs per job"), max_digits=14, decimal_places=2, default=0)
    discount_limit = _share(_("reps' discount limit"), null=True, blank=True)
    """None means that no discount needs approval."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["company"], name="one_pricing_rules_per_company"),
            models.CheckConstraint(
                condition=models.Q(margin__gte=0, tax_share__gte=0, commission_share__gte=0)
                & models.Q(margin__lt=1 - models.F("tax_share") - models.F("commission_share")),
                name="price_shares_leave_room_for_cost",
            ),
            models.CheckConstraint(
                condition=models.Q(cost_per_kwp__gte=0, fixed_cost__gte=0), name="other_costs_not_negative"
            ),
        ]

    def __str__(self) -> str:
        return self.get_method_display()


class RepLimit(TenantModel):
    """One rep's discount limit, in place of the company's."""

    member = models.OneToOneField(Membership, models.CASCADE, related_name="+")
    limit = _share(_("discount limit"))

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(limit__range=(0, 1)), name="rep_limit_share")
        ]

    def __str__(self) -> str:
        return f"{self.member}: {self.limit}"


class DiscountApproval(TenantModel):
    """A proposal's latest request, with the figures that were asked for. It covers no more than those."""

    class Status(models.TextChoices):
        PENDING = "pending", _("Waiting for approval")
        APPROVED = "approved", _("Approved")
        REFUSED = "refused", _("Refused")

    proposal = models.OneToOneField(Proposal, models.CASCADE, related_name="+")
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    kwp = models.FloatField()
    price = models.FloatField()
    list_price = models.FloatField(null=True, blank=True)
    """None where the price book could not price the system."""
    contract_share = models.FloatField(default=0)
    """How far the cheapest contract was under the company's plans."""
    reason = models.CharField(_("reason"), max_length=300, blank=True)
    answer = models.CharField(_("comment"), max_length=300, blank=True)
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    requested_at = models.DateTimeField(auto_now_add=True)
    decided_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.proposal}: {self.status}"

    @property
    def discount_share(self) -> float | None:
        return discount_share(self.price, self.list_price, self.contract_share)
