from typing import Any

from django import template

from calculations.notes import Json
from proposals.closing.replies import unread_by
from proposals.models import Proposal
from proposals.options.family import MOST_OPTIONS, options_of

register = template.Library()
UNREAD_SHOWN = 3


@register.inclusion_tag("proposals/options/switcher.html", takes_context=True)
def option_switcher(context: Any, proposal: Proposal) -> Json:
    """Its links keep to the tab that is open."""
    options, match = list(options_of(proposal).defer("document", "tariff")), context["request"].resolver_match
    is_tab = context["request"].method == "GET" and set(match.kwargs) - {"company_slug"} == {"proposal_id"}
    return context.flatten() | {
        "options": options,
        "route": match.url_name if is_tab else "proposal-detail",
        "has_room": len(options) < MOST_OPTIONS,
        "is_open": proposal.status != Proposal.Status.ACCEPTED,
    }


@register.inclusion_tag("proposals/closing/unread.html", takes_context=True)
def unread_replies(context: Any) -> Json:
    unread = unread_by(context["access"]).select_related("proposal__client").defer("proposal__document")
    return context.flatten() | {"unread": unread[:UNREAD_SHOWN]}
