"""The owner's page for what new proposals start from."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from calculations.document.money import Economics
from calculations.document.quote import Risk
from calculations.document.system import System
from proposals.builder.editor import DocumentEditor
from proposals.builder.parts.money import DeductionPart, EconomicsPart, RiskPart, replacement_rows
from proposals.builder.parts.system import LossesPart
from proposals.drafts.defaults import company_defaults
from proposals.equipment.starter import settings_for
from proposals.models import ProposalSettings
from proposals.revisions.snapshot import standard_exclusions, standard_scope
from tenants.access import CompanyRequest, Permission, requires
from tenants.models import Company
from tenants.routing import redirect_in
from ui.fields import WholeNumberField


class DefaultsForm(DocumentEditor):
    def __init__(self, company: Company, data: QueryDict | None) -> None:
        document = company_defaults(company)
        super().__init__(document, data)
        self.parts = {
            "economics": EconomicsPart(company, document, data, "economics"),
            "deduction": DeductionPart(company, document, data, "deduction"),
            "risk": RiskPart(company, document, data, "risk"),
            "losses": LossesPart(company, document, data, "losses"),
        }
        self.rows = {"replacements": replacement_rows(company, document, data)}
        self._hint_at_the_engines_values()

    def _hint_at_the_engines_values(self) -> None:
        usual = {
            key: {name: field.default for name, field in model.model_fields.items()}
            for key, model in (("system", System), ("economics", Economics), ("risk", Risk))
        }
        for part in self.parts.values():
            hints = part.hints(usual)
            for bound in part:
                bound.field.widget.attrs["placeholder"] = hints.get(bound.html_name, "")


class TermsForm(forms.ModelForm):
    validity_days = WholeNumberField(
        label=_("A proposal is valid for"), unit=_("days"), minimum=1, maximum=365
    )
    workmanship_years = WholeNumberField(label=_("Installation warranty"), unit=_("years"), maximum=40)

    class Meta:
        model = ProposalSettings
        fields = ["validity_days", "workmanship_years", "scope", "exclusions", "payment_terms"]
        widgets = {name: forms.Textarea({"rows": 5}) for name in ("scope", "exclusions", "payment_terms")}
        help_texts = dict.fromkeys(
            ("scope", "exclusions"), _("One item a line. Left blank, the text in grey is used.")
        )


@requires(Permission.MANAGE)
def edit_defaults(request: CompanyRequest) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    form, terms = (
        DefaultsForm(request.company, posted),
        TermsForm(posted, instance=settings_for(request.company)),
    )
    if form.is_valid() & terms.is_valid():
        terms.instance.defaults = form.document()
        terms.instance.save(update_fields=["defaults", *terms.fields])
        messages.success(request, _("Saved. New proposals start from these values."))
        return redirect_in(request, "proposal-settings")
    terms.fields["scope"].widget.attrs["placeholder"] = standard_scope()
    terms.fields["exclusions"].widget.attrs["placeholder"] = standard_exclusions()
    return render(request, "proposals/builder/defaults.html", {"form": form, "terms": terms})
