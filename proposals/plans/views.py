from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from calculations.errors import InputError
from calculations.notes import Json
from calculations.offers import KIND_NAMES
from proposals.builder.editor import DocumentEditor
from proposals.builder.parts.offers import OFFER_PARTS
from proposals.equipment.starter import settings_for
from proposals.models import Plan
from proposals.plans.services import save_plan
from proposals.plans.terms import usual_offer
from tenants.access import CompanyRequest, Permission, requires
from tenants.models import Company
from tenants.routing import redirect_in


class PlanForm(forms.ModelForm):
    class Meta:
        model = Plan
        fields = ["name", "in_new_quotes"]


class TermsForm(DocumentEditor):
    def __init__(self, company: Company, offer: Json, data: QueryDict | None) -> None:
        super().__init__({"kind": offer["kind"]}, data)
        self.parts = {"offer": OFFER_PARTS[offer["kind"]](company, offer, data, "offer")}
        self.root = "offer."


@requires(Permission.MANAGE)
def index(request: CompanyRequest) -> HttpResponse:
    settings_for(request.company)
    plans = [(plan, KIND_NAMES[plan.offer["kind"]]) for plan in Plan.objects.all()]
    return render(request, "proposals/plans/list.html", {"plans": plans, "kinds": KIND_NAMES})


@requires(Permission.MANAGE)
def new(request: CompanyRequest, kind: str) -> HttpResponse:
    if kind not in OFFER_PARTS:
        raise Http404
    return _edit(request, Plan(offer=usual_offer(kind, request.company.market)))


@requires(Permission.MANAGE)
def edit(request: CompanyRequest, plan_id: int) -> HttpResponse:
    return _edit(request, get_object_or_404(Plan, pk=plan_id))


@requires(Permission.MANAGE)
@require_POST
def delete(request: CompanyRequest, plan_id: int) -> HttpResponse:
    get_object_or_404(Plan, pk=plan_id).delete()
    messages.success(request, _("Plan deleted. Proposals keep their copies of it."))
    return redirect_in(request, "plan-list")


def _edit(request: CompanyRequest, plan: Plan) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    form, terms = PlanForm(posted, instance=plan), TermsForm(request.company, plan.offer, posted)
    if form.is_valid() & terms.is_valid():
        try:
            plan.offer = terms.document()
            save_plan(plan)
            messages.success(request, _("Plan saved."))
            return redirect_in(request, "plan-list")
        except InputError as error:
            terms.show(error)
    return render(
        request, "proposals/plans/form.html", {"form": form, "row": terms.parts["offer"], "plan": plan}
    )
