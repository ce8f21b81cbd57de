"""The customer's pages. All that they show of the offer comes from the frozen revision."""

from dataclasses import replace
from functools import partial

from django.core.cache import cache
from django.http import HttpResponse
from django.template.loader import render_to_string

from calculations.notes import Json
from proposals.closing import contracts
from proposals.closing.links import State
from proposals.customer.access import Link
from proposals.customer.assets import small_logo
from proposals.customer.forms import DeclineForm, QuestionForm
from proposals.customer.slider import slider_stops
from proposals.models import Acceptance, Activity, Revision
from proposals.options.cards import equipment_lines, option_cards
from proposals.pdf.services import has_pdf
from proposals.presentation import Presentation
from proposals.presentation.proposal import proposal_context
from ui.charts import chart_svg

PHONE_CHART, WIDE_CHART = (320, 220, 11), (760, 280, 12)
AN_HOUR = 60 * 60


def acceptance_of(link: Link) -> Acceptance | None:
    return Acceptance.objects.filter(proposal=link.revision.proposal_id).first()


def shown_option(link: Link, place: str | None) -> Revision:
    """The accepted one; until then the one asked for, or else the recommended one."""
    if acceptance := acceptance_of(link):
        return acceptance.revision
    return link.option_at(place) or next((own for own in link.options if own.is_recommended), link.revision)


def page(template: str, link: Link, option: Revision, context: Json, status: int = 200) -> HttpResponse:
    """Rendered without the request, so that nothing of a visitor who is signed in can enter it."""
    frame = proposal_context(option.result, option.snapshot) | {
        "logo": small_logo(option.snapshot["company"]["logo"]),
        "token": link.revision.token,
        "state": link.state,
        "place": link.place_of(option),
        "page_url": link.url(option=option),
        "question_form": QuestionForm(),
    }
    return HttpResponse(
        render_to_string(f"proposals/customer/{template}.html", frame | context), status=status
    )


def download_context(link: Link, option: Revision) -> Json:
    return {
        "page_url": link.url(option=option),
        "pdf_url": link.url("customer-pdf", option),
        "pdf_is_ready": has_pdf(option),
        "pdf_is_coming": option.pdf_job is not None and option.pdf_job.is_active,
    }


def proposal_page(link: Link, option: Revision, done: str) -> HttpResponse:
    if link.state == State.EXPIRED:
        return page("expired", link, option, {"done": done}, 410)
    shown, acceptance = contracts.presented(option), acceptance_of(link)
    if acceptance:
        shown = replace(shown, accepted=acceptance.offer_index)
    declines = Activity.objects.filter(revision=link.revision, kind=Activity.Kind.DECLINED)
    context = download_context(link, option) | {
        "shown": shown,
        "done": done,
        "equipment": equipment_lines(shown),
        "cards": [] if acceptance else option_cards([(own, own.result) for own in link.options], option),
        "stops": slider_stops(option.tariff_steps, shown),
        "was_declined": link.state == State.LOST and declines.exists(),
        "decline_form": DeclineForm(),
        # Drawing takes most of the time, and a revision never changes.
        "drawings": cache.get_or_set(
            f"drawings:{option.token}:{shown.lead.index}", partial(_drawings, shown), AN_HOUR
        ),
    }
    if acceptance:
        facts = contracts.choice_facts(option, acceptance.offer_index)
        context |= {"acceptance": acceptance, "moment": contracts.moment(acceptance), "facts": facts}
    return page("proposal", link, option, context)


def _drawings(shown: Presentation) -> Json:
    return {
        key: {"phone": chart_svg(chart, *PHONE_CHART), "wide": chart_svg(chart, *WIDE_CHART)}
        for key, chart in shown.charts.items()
    }
