from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.notes import Json
from proposals.builder.binding import Part, at
from proposals.quoting import paths
from tenants.routing import company_url
from ui.fields import MonthField


class SitePart(Part):
    place = at("site.place", forms.CharField(label=_("Town"), max_length=200), required=True)
    address = at("", forms.CharField(label=_("Address"), max_length=200))
    start = at("start", MonthField(label=_("First month of operation")), sticky=True)

    def prepare(self, node: Json) -> None:
        self.fields["place"].widget.attrs |= {
            "data-town-search": company_url(self.company, "town-search"),
            "placeholder": _("Name or coordinates"),
            "autocomplete": "off",
        }
        if (latitude := paths.read(node, "site.latitude")) is not None:
            self.initial["place"] = f"{latitude}, {paths.read(node, 'site.longitude')}"

    def apply(self, node: Json) -> None:
        node.pop("site", None)
        super().apply(node)
