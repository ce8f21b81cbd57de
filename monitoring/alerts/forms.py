from django import forms
from django.utils.translation import gettext_lazy as _

from monitoring.alerts.services import ACTIONS
from ui.fields import PercentField, WholeNumberField


class NoteForm(forms.Form):
    text = forms.CharField(
        label=_("Comment"), max_length=2000, required=False, widget=forms.Textarea({"rows": 3})
    )
    action = forms.ChoiceField(choices=[(action, action) for action in ACTIONS])


class LimitsForm(forms.Form):
    orange = PercentField(label=_("Orange from"), minimum=1, maximum=150, places=1)
    yellow = PercentField(label=_("Yellow from"), minimum=1, maximum=150, places=1)
    green = PercentField(label=_("Green from"), minimum=1, maximum=150, places=1)
    silence_days = WholeNumberField(
        label=_("Days without readings before an alert"),
        minimum=1,
        maximum=400,
        help_text=_("A plant that reports by the month gets 31 days more."),
    )
