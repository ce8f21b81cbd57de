import hashlib
import unicodedata

from django.conf import settings
from django.db import connection, transaction
from django.utils.translation import get_language

from calculations.errors import InputError, Problem, refusal
from calculations.notes import Json
from proposals.layout.sections import COVER, LONGEST_INTRO, LONGEST_TITLE, SECTIONS, full_order
from proposals.models import CoverPhoto, PdfLayout, Revision
from tenants.models import Company

LONGEST = {"title": LONGEST_TITLE, "intro": LONGEST_INTRO}


def layout_of(company: Company) -> PdfLayout:
    """Unsaved, and standard, until the company changes something."""
    return PdfLayout.objects.first() or PdfLayout(company=company)


def arrange(layout: PdfLayout, order: list[str], hidden: list[str], wording: Json) -> PdfLayout:
    """Checks the choices and sets them on the layout, without saving it."""
    problems = _order_problems(order, hidden)
    tidy: Json = {}
    for language, sections in wording.items():
        if language not in dict(settings.LANGUAGES):
            problems += refusal(f"wording.{language}", "Proposals are not written in this language.").problems
        for key, texts in sections.items():
            problems += _unknown(f"wording.{language}.{key}", key)
            for part, text in texts.items():
                line = _one_line(text)
                problems += _text_problems(f"wording.{language}.{key}.{part}", part, line)
                if line:
                    tidy.setdefault(language, {}).setdefault(key, {})[part] = line
    if problems:
        raise InputError(*problems)
    layout.order, layout.wording = full_order(order), tidy
    layout.hidden = [key for key in SECTIONS if key in hidden]
    return layout


def _one_line(text: str) -> str:
    return " ".join("".join(" " if unicodedata.category(c) == "Cc" else c for c in text).split())


def _unknown(path: str, key: str) -> tuple[Problem, ...]:
    return () if key in SECTIONS else refusal(path, "The PDF has no section “{key}”.", key=key[:40]).problems


def _order_problems(order: list[str], hidden: list[str]) -> list[Problem]:
    problems: list[Problem] = []
    for key in dict.fromkeys(order):
        problems += _unknown("order", key)
    if len(set(order)) < len(order):
        problems += refusal("order", "A section is listed twice.").problems
    if COVER in order[1:]:
        problems += refusal("order", "The cover always comes first.").problems
    for key in dict.fromkeys(hidden):
        problems += _unknown("hidden", key)
        if key in SECTIONS and SECTIONS[key].is_required:
            problems += refusal(
                "hidden", "The customer needs the section “{key}”, so it cannot be switched off.", key=key
            ).problems
    return problems


def _text_problems(path: str, part: str, text: str) -> tuple[Problem, ...]:
    if part not in LONGEST:
        return refusal(path, "Unknown key.").problems
    if len(text) > LONGEST[part]:
        return refusal(path, "Use at most {limit} characters.", limit=LONGEST[part]).problems
    return ()


def _locked(company: Company) -> PdfLayout:
    return PdfLayout.objects.select_for_update().get_or_create(company=company)[0]


@transaction.atomic
def save_layout(company: Company, order: list[str], hidden: list[str], wording: Json) -> PdfLayout:
    layout = arrange(_locked(company), order, hidden, wording)
    layout.save()
    return layout


@transaction.atomic
def set_photo(company: Company, jpeg: bytes) -> None:
    """`jpeg` comes from `cover_jpeg`, or is empty for no photo. Photos that no revision shows are dropped."""
    layout = _locked(company)
    layout.photo = None
    if jpeg:
        digest = hashlib.sha256(jpeg).hexdigest()
        layout.photo, _new = CoverPhoto.objects.get_or_create(
            company=company, digest=digest, defaults={"jpeg": jpeg}
        )
    layout.save()
    if former := set(CoverPhoto.objects.values_list("pk", flat=True)) - {layout.photo_id}:
        shown = set(Revision.objects.order_by().values_list("snapshot__layout__photo", flat=True).distinct())
        CoverPhoto.objects.filter(pk__in=former - shown).delete()


def photo_bytes(photo_id: int | None) -> bytes:
    """Empty if there is none."""
    photo = CoverPhoto.objects.filter(pk=photo_id).first() if photo_id else None
    return bytes(photo.jpeg) if photo else b""


def frozen(layout: PdfLayout) -> Json:
    """What a snapshot keeps: the sections shown, in the active language, and the photo's id."""
    wording = layout.wording.get(get_language(), {})
    return {
        "sections": [
            {"key": key, "title": "", "intro": ""} | wording.get(key, {})
            for key in full_order(layout.order)
            if key not in layout.hidden or SECTIONS[key].is_required
        ],
        "photo": layout.photo_id,
    }


def layout_snapshot(company: Company) -> Json:
    if company.pk is None:
        return frozen(PdfLayout())
    # The lock keeps the photo from being dropped before the revision that names it is stored.
    layouts = PdfLayout.objects.select_for_update() if connection.in_atomic_block else PdfLayout.objects.all()
    return frozen(layouts.first() or PdfLayout())
