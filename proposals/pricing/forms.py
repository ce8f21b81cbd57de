from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from proposals.models import PricingRules, RepLimit
from tenants.models import Company, Membership, Role
from ui.fields import NumberField, PercentField
from ui.formats import currency_symbol

AMOUNTS = ("margin", "tax_share", "commission_share", "cost_per_kwp", "fixed_cost")


class RulesForm(forms.Form):
    method = forms.ChoiceField(
        label=_("Pricing method"), choices=PricingRules.Method.choices, widget=forms.RadioSelect
    )
    margin = PercentField(label=_("Margin"), help_text=_("Used only by cost plus margin."), required=False)
    tax_share = PercentField(label=_("Taxes on the sale"), required=False)
    commission_share = PercentField(label=_("Commission"), required=False)
    cost_per_kwp = NumberField(
        label=_("Other costs per kWp"),
        help_text=_("Such as structure, cables and labour."),
        places=2,
        maximum=1e11,
        required=False,
    )
    fixed_cost = NumberField(
        label=_("Fixed costs per job"),
        help_text=_("Such as design, permits and freight."),
        places=2,
        maximum=1e11,
        required=False,
    )
    discount_limit = PercentField(
        label=_("Reps' discount limit"), help_text=_("Blank: no discount needs approval."), required=False
    )

    def __init__(self, company: Company, rules: PricingRules, data: Any) -> None:
        super().__init__(data, initial={name: getattr(rules, name) for name in self.base_fields})
        symbol = currency_symbol(company.currency)
        self.fields["cost_per_kwp"].unit, self.fields["fixed_cost"].unit = f"{symbol}/kWp", symbol  # type: ignore[attr-defined]
        reps = Membership.objects.filter(role=Role.REP).select_related("user")
        self.reps = {f"limit_{member.pk}": member for member in reps}
        limits = dict(RepLimit.objects.values_list("member", "limit"))
        for name, member in self.reps.items():
            self.fields[name] = PercentField(
                label=member.user.name or member.user.email, initial=limits.get(member.pk), required=False
            )

    def rep_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.reps]

    def rules(self) -> Json:
        typed = {name: self.cleaned_data[name] for name in self.base_fields}
        return typed | {name: typed[name] or Decimal(0) for name in AMOUNTS}

    def rep_limits(self) -> dict[Membership, Decimal | None]:
        return {member: self.cleaned_data[name] for name, member in self.reps.items()}


class RequestForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=300, required=False)


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[("approve", "approve"), ("refuse", "refuse")])
    answer = forms.CharField(max_length=300, required=False)
