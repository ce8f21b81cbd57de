from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from proposals.models import Proposal
from proposals.pipeline.stages import deals
from tenants.models import Membership, Role, User

PLAUSIBLE_DAY = [MinValueValidator(date(2000, 1, 1)), MaxValueValidator(date(2100, 1, 1))]


def _day_field(label: Any) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    return forms.DateField(label=label, required=False, validators=PLAUSIBLE_DAY, widget=widget)


class ByRepForm(forms.Form):
    rep = forms.TypedChoiceField(label=_("Rep"), required=False, coerce=int, empty_value=None)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        sellers = Membership.objects.filter(role__in=[Role.OWNER, Role.REP]).values("user")
        # Those who have left still have their proposals.
        people = User.objects.filter(Q(pk__in=sellers) | Q(pk__in=deals().order_by().values("author")))
        choices = [(user.pk, str(user)) for user in people.order_by("name", "email")]
        self.fields["rep"].choices = [("", gettext("Everyone")), *choices]  # type: ignore[attr-defined]

    def chosen(self) -> dict[str, Any]:
        """The filters that are valid. The others show their errors."""
        self.is_valid()
        return {name: value for name, value in self.cleaned_data.items() if value}


class PipelineForm(ByRepForm):
    q = forms.CharField(
        label=_("Search"),
        required=False,
        max_length=200,
        widget=forms.SearchInput({"placeholder": _("Client or proposal number")}),
    )
    since = _day_field(_("Created from"))
    until = _day_field(_("Created until"))
    stage = forms.ChoiceField(required=False, choices=Proposal.Status.choices, widget=forms.HiddenInput)


class DashboardForm(ByRepForm):
    months = forms.TypedChoiceField(
        label=_("Period"),
        required=False,
        coerce=int,
        choices=[
            (12, _("Last 12 months")),
            (1, _("This month")),
            (3, _("Last 3 months")),
            (6, _("Last 6 months")),
            (24, _("Last 24 months")),
        ],
    )
