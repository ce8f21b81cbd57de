import re

from django import forms
from django.forms.renderers import DjangoTemplates
from django.utils import translation
from hypothesis import example, given
from hypothesis import strategies as st

from ui.form_renderer import FormRenderer


def markup(widget, value, renderer):
    return re.sub(r">\s+<", "><", widget.render("field", value, renderer=renderer))


@given(text=st.text(min_size=1))
@example(text="\"><script>alert('&amp;')</script>")
def test_widgets_come_out_as_from_djangos_templates(text):
    attrs = {"placeholder": text, "required": True, "hidden": False, "maxlength": 2000}
    choices = [(None, "None"), (1000, 1234.5), (text, text), (text, [("a", text), ("b", "B")])]
    widgets = [
        forms.TextInput(attrs),
        forms.HiddenInput(attrs),
        forms.Select(attrs, choices),
        forms.SelectMultiple(attrs, choices),
        forms.Textarea(attrs),
    ]
    ours, theirs = FormRenderer(), DjangoTemplates()
    with translation.override("pt-br"):
        for widget in widgets:
            for value in (None, 1000, text):
                assert markup(widget, value, ours) == markup(widget, value, theirs)
