from typing import Any

from django import forms
from django.conf import settings
from django.http import QueryDict
from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.errors import InputError
from calculations.notes import Json
from proposals.layout import services
from proposals.layout.photos import MAX_MEGABYTES, cover_jpeg
from proposals.layout.sections import COVER, LONGEST_INTRO, LONGEST_TITLE, SECTIONS, full_order
from proposals.models import PdfLayout
from proposals.models.clients import languages, market_language
from tenants.forms import add_problems
from ui.notes import note_text


class LayoutForm(forms.Form):
    """Once valid, its `layout` holds the choices, unsaved. Texts are named like the service's paths."""

    language = forms.ChoiceField(
        label=_("Language"),
        choices=languages,
        help_text=_(
            "Each client reads the wording of their own language. Blank fields keep the standard text."
        ),
    )
    photo = forms.FileField(
        label=_("Cover photo"),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/webp"}),
    )
    remove_photo = forms.BooleanField(label=_("Remove the photo"), required=False)

    def __init__(self, layout: PdfLayout, data: QueryDict | None = None, files: Any = None) -> None:
        super().__init__(data, files, initial={"language": market_language(layout.company.market)})
        self.layout = layout
        self.order: list[str] = data.getlist("order") if data else layout.order
        self.fields["photo"].help_text = gettext(
            "PNG, JPEG or WebP, up to %(limit)s MB. It is cropped around its centre, and replaces the drawing."
        ) % {"limit": MAX_MEGABYTES}
        for key, section in SECTIONS.items():
            self.fields[f"show.{key}"] = forms.BooleanField(
                label=gettext("Cover") if key == COVER else gettext(section.title),
                required=False,
                disabled=section.is_required,
                initial=section.is_required or key not in layout.hidden,
            )
            for language, _name in settings.LANGUAGES:
                self._add_texts(language, key)

    def _add_texts(self, language: str, key: str) -> None:
        saved = self.layout.wording.get(language, {}).get(key, {})
        with translation.override(language):
            standard = gettext(SECTIONS[key].title)
        self.fields[f"wording.{language}.{key}.title"] = forms.CharField(
            label=_("Title"),
            required=False,
            max_length=LONGEST_TITLE,
            initial=saved.get("title"),
            widget=forms.TextInput({"placeholder": standard, "lang": language}),
        )
        # The service checks the length: a browser counts a line break as one character, and sends two.
        self.fields[f"wording.{language}.{key}.intro"] = forms.CharField(
            label=_("Introduction"),
            required=False,
            initial=saved.get("intro"),
            help_text=gettext("One paragraph of plain text, up to %(limit)s characters.")
            % {"limit": LONGEST_INTRO},
            widget=forms.Textarea({"rows": 3, "maxlength": LONGEST_INTRO, "lang": language}),
        )

    def clean_photo(self) -> bytes:
        try:
            return cover_jpeg(upload) if (upload := self.cleaned_data["photo"]) else b""
        except InputError as error:
            raise forms.ValidationError(note_text(error.problems[0].note)) from None

    def clean(self) -> None:
        # A section that the page did not list is newer than the page, and was not switched off.
        hidden = [key for key in SECTIONS if key in self.order and not self.cleaned_data[f"show.{key}"]]
        wording = {
            language: {
                key: {
                    part: self.cleaned_data.get(f"wording.{language}.{key}.{part}", "")
                    for part in services.LONGEST
                }
                for key in SECTIONS
            }
            for language, _name in settings.LANGUAGES
        }
        try:
            services.arrange(self.layout, self.order, hidden, wording)
        except InputError as error:
            add_problems(self, error)

    @property
    def new_photo(self) -> bytes | None:
        """Empty to remove the photo, and None to keep it."""
        return self.cleaned_data["photo"] or (b"" if self.cleaned_data["remove_photo"] else None)

    def rows(self) -> list[Json]:
        return [self._row(key) for key in full_order(self.order)]

    def _row(self, key: str) -> Json:
        section = SECTIONS[key]
        texts = {
            language: [self[f"wording.{language}.{key}.{part}"] for part in services.LONGEST]
            for language, _name in settings.LANGUAGES
        }
        return {
            "key": key,
            "is_fixed": key == COVER,
            "is_required": section.is_required,
            "hint": section.hint and gettext(section.hint),
            "show": self[f"show.{key}"],
            "texts": texts,
            "has_errors": any(field.errors for fields in texts.values() for field in fields),
        }
