"""Writes boxes and lists as Django's templates do, but in Python: the builder has over a hundred of them."""

from collections.abc import Callable
from html import escape
from typing import Any

from django.forms.renderers import DjangoTemplates
from django.http import HttpRequest
from django.utils.formats import localize
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe

from calculations.notes import Json

WIDGETS = "django/forms/widgets/"


def _attributes(attrs: Json) -> str:
    return "".join(
        f" {escape(name)}" if value is True else f' {escape(name)}="{conditional_escape(value)}"'
        for name, value in attrs.items()
        if value is not False
    )


def _input(widget: Json) -> str:
    value = {} if widget["value"] is None else {"value": widget["value"]}
    own = {"type": widget["type"], "name": widget["name"]} | value
    return f"<input{_attributes(own)}{_attributes(widget['attrs'])}>"


def _option(option: Json) -> str:
    value, label = conditional_escape(option["value"]), conditional_escape(localize(option["label"]))
    return f'<option value="{value}"{_attributes(option["attrs"])}>{label}</option>'


def _select(widget: Json) -> str:
    lines = [f"<select{_attributes({'name': widget['name']})}{_attributes(widget['attrs'])}>"]
    for group, options, _index in widget["optgroups"]:
        listed = [_option(option) for option in options]
        lines += [f"<optgroup{_attributes({'label': group})}>", *listed, "</optgroup>"] if group else listed
    return "\n".join([*lines, "</select>"])


WRITERS: dict[str, Callable[[Json], str]] = {
    f"{WIDGETS}text.html": _input,
    f"{WIDGETS}hidden.html": _input,
    f"{WIDGETS}select.html": _select,
}


class FormRenderer(DjangoTemplates):
    def render(
        self, template_name: str, context: dict[str, Any], request: HttpRequest | None = None
    ) -> SafeString:
        write = WRITERS.get(template_name)
        return mark_safe(
            write(context["widget"]) if write else super().render(template_name, context, request)
        )
