"""Keeps the gettext catalogues with Babel alone, so that no machine needs GNU gettext."""

import re
from collections.abc import Iterator
from contextlib import redirect_stderr
from io import BytesIO, StringIO
from pathlib import Path

from babel.messages import Catalog, Message, mofile, pofile
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.apps import apps
from django.conf import settings
from django.utils.translation import template, to_locale

KEYWORDS = DEFAULT_KEYWORDS | {
    "gettext_lazy": None,
    "gettext_noop": None,
    "translatable": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
    "note": (2,),
    "assumption": (2,),
    "refusal": (2,),
}
PLAIN_PACKAGES = ("calculations", "readers")
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%[sd]|\{\w+\}")


def _sources() -> Iterator[str]:
    own_apps = [app.name for app in apps.get_app_configs() if Path(app.path).parent == settings.BASE_DIR]
    for package in (*own_apps, *PLAIN_PACKAGES):
        for path in sorted((settings.BASE_DIR / package).rglob("*.py")):
            yield path.read_text(encoding="utf-8")
    for path in sorted((settings.BASE_DIR / "templates").rglob("*.*")):
        # Django's stand-in for a template keeps its indentation, which is not valid Python.
        yield re.sub(r"(?m)^\s+", "", template.templatize(path.read_text(encoding="utf-8")))


def source_messages() -> Catalog:
    found = Catalog()
    # Babel complains of every f-string near a keyword, though ours are keys and paths and not texts.
    with redirect_stderr(StringIO()):
        for source in _sources():
            for _line, text, _comments, context in extract("python", BytesIO(source.encode()), KEYWORDS):
                found.add(text, context=context)
    return found


def catalogue_paths() -> dict[str, Path]:
    locales = [to_locale(code) for code, _name in settings.LANGUAGES if code != "en"]
    return {locale: Path(settings.LOCALE_PATHS[0], locale, "LC_MESSAGES", "django.po") for locale in locales}


def read(locale: str) -> Catalog:
    path = catalogue_paths()[locale]
    if path.exists():
        return pofile.read_po(BytesIO(path.read_bytes()))
    catalogue = Catalog(locale=locale, project="Girassol", header_comment="# Girassol", fuzzy=False)
    # Babel's own rule adds a form for millions, which none of our texts needs.
    catalogue.mime_headers = [("Plural-Forms", "nplurals=2; plural=(n != 1);")]
    return catalogue


def write(locale: str, catalogue: Catalog) -> None:
    path = catalogue_paths()[locale]
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=0, no_location=True, sort_output=True, ignore_obsolete=True)


def update_all() -> None:
    messages = source_messages()
    for locale in catalogue_paths():
        catalogue = read(locale)
        catalogue.update(messages, no_fuzzy_matching=True, update_creation_date=False)
        write(locale, catalogue)


def compile_all() -> None:
    for locale, path in catalogue_paths().items():
        compiled = path.with_suffix(".mo")
        if path.exists() and (not compiled.exists() or compiled.stat().st_mtime <= path.stat().st_mtime):
            content = BytesIO()
            mofile.write_mo(content, read(locale))
            compiled.write_bytes(content.getvalue())


def _is_sound(message: Message | None) -> bool:
    if message is None or message.fuzzy:
        return False
    pairs = (
        zip(message.id, message.string or (), strict=True)
        if message.pluralizable
        else [(message.id, message.string)]
    )
    return all(
        translated
        and sorted(PLACEHOLDER.findall(str(original))) == sorted(PLACEHOLDER.findall(str(translated)))
        for original, translated in pairs
    )


def faults() -> list[str]:
    """Every text that a language lacks, or whose translation has other placeholders."""
    messages = [message for message in source_messages() if message.id]
    found = []
    for locale in catalogue_paths():
        catalogue = read(locale)
        found += [f"{locale}: {m.id!r}" for m in messages if not _is_sound(catalogue.get(m.id, m.context))]
    return found
