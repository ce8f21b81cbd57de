from django import forms
from django.utils.translation import gettext_lazy as _

from proposals.closing.answers import LONGEST_NAME, LONGEST_QUESTION, LONGEST_REASON


class QuestionForm(forms.Form):
    question = forms.CharField(
        label=_("Your question"), max_length=LONGEST_QUESTION, widget=forms.Textarea({"rows": 3})
    )


class AcceptForm(forms.Form):
    name = forms.CharField(
        label=_("Your full name"), max_length=LONGEST_NAME, widget=forms.TextInput({"autocomplete": "name"})
    )
    agrees = forms.BooleanField(label=_("I have read the contract above and accept it."))


class DeclineForm(forms.Form):
    reason = forms.CharField(label=_("Would you tell us why?"), max_length=LONGEST_REASON, required=False)
