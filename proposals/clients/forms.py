from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from proposals.clients.tax_ids import tax_id_label
from proposals.models import Client, Site
from tenants.routing import company_url


class ClientForm(forms.ModelForm):
    class Meta:
        model = Client
        fields = ["name", "kind", "tax_id", "email", "phone", "language"]
        widgets = {
            "name": forms.TextInput({"autofocus": True, "autocomplete": "off"}),
            "kind": forms.RadioSelect,
            "tax_id": forms.TextInput({"autocomplete": "off"}),
            "email": forms.EmailInput({"autocomplete": "off"}),
            "phone": forms.TelInput({"autocomplete": "off"}),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["tax_id"].label = tax_id_label(self.instance.company.market)
        self.fields["kind"].required = self.fields["language"].required = False

    def clean_kind(self) -> str:
        return self.cleaned_data["kind"] or self.instance.kind

    def clean_language(self) -> str:
        return self.cleaned_data["language"] or self.instance.language


class SiteForm(forms.ModelForm):
    class Meta:
        model = Site
        fields = ["place", "address"]
        widgets = {"place": forms.TextInput({"autofocus": True, "autocomplete": "off"})}
        help_texts = {"place": _("Type a town, or paste coordinates from a map.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        search = company_url(self.instance.client.company, "town-search")
        self.fields["place"].widget.attrs["data-town-search"] = search
