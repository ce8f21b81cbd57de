"""The sources that the shipped catalogue cites in words, so that each reader gets them in their language."""

from django.utils.translation import gettext

from calculations.notes import Note, translatable

SHIPPED_SOURCES = (
    translatable("Electricity bills of late 2026"),
    translatable("Assumed equal to Enel RJ's"),
    translatable("Bills show a range; the highest rate is assumed"),
    translatable("Assumed until ANEEL sets the rule"),
    translatable("ERSE's regulated prices for 2026"),
    translatable("Example: last-resort prices of 2025"),
    translatable("Secondary source, not checked against ANEEL's files"),
    translatable("ERSE's hours in force in 2026"),
    translatable("ERSE Diretiva 3/2026; July is assumed for BTN"),
)
SHIPPED_NAMES = (
    translatable("BTN, single rate"),
    translatable("BTN, two periods"),
    translatable("BTN, three periods"),
    translatable("BTN above 20.7 kVA, medium use"),
    translatable("BTN above 20.7 kVA, long use"),
)


def source_text(source: str) -> str:
    return gettext(source) if source in SHIPPED_SOURCES + SHIPPED_NAMES else source


def source_note(source: str) -> Note:
    """What staff typed travels as a value, so that it is never read as a template."""
    if source in SHIPPED_SOURCES:
        return Note("catalogue", source)
    return Note("catalogue", "{source}", {"source": source})
