"""The files of a command: a JSON document in, a finished file out."""

import json
import math
import os
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import translation

from calculations.notes import Json

MAX_MEGABYTES = 4
MAX_DEPTH = 20


class DocumentCommand(BaseCommand):
    """Prints a document's result, and writes the files that its options ask for."""

    requires_system_checks = []
    document_help: str
    outputs: dict[str, str]
    """What each option writes."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help=self.document_help)
        for form, name in self.outputs.items():
            parser.add_argument(f"--{form}", type=Path, metavar="OUT", help=f"also write {name} here")
        parser.add_argument(
            "--language",
            type=lambda code: code.lower().replace("_", "-"),
            choices=[code for code, _name in settings.LANGUAGES],
            default=settings.LANGUAGE_CODE,
            help="the language of the PDF and the workbook (default: %(default)s)",
        )

    def asked_files(self, options: dict[str, Any], inputs: Iterable[Path]) -> dict[str, Path]:
        """None may replace an input, or another of them."""
        asked = {form: options[form] for form in self.outputs if options[form]}
        taken = {path.resolve() for path in inputs}
        for form, path in asked.items():
            if path.resolve() in taken:
                raise CommandError(f"--{form} would replace {path}, which is in use. Give it another name.")
            taken.add(path.resolve())
        return asked

    def deliver(
        self, result: Json, asked: dict[str, Path], language: str, render: Callable[[str], bytes]
    ) -> None:
        """Nothing is written until every file is rendered."""
        with translation.override(language):
            files = {path: _rendered(render, form) for form, path in asked.items()}
        for path, content in files.items():
            write_whole(path, content)
        self.stdout.write(json.dumps(result, indent=2))


def _rendered(render: Callable[[str], bytes], form: str) -> bytes:
    try:
        return render(form)
    except OSError as error:
        if form != "pdf":
            raise
        raise CommandError(
            f"The PDF needs Pango; scripts/system-packages.sh installs it. ({error})"
        ) from None


def read_document(path: Path, warn: Callable[[str], object]) -> Json:
    limit = MAX_MEGABYTES * 2**20
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from None
    if len(content) > limit:
        raise CommandError(f"{path} is larger than {MAX_MEGABYTES} MB.")
    try:
        return _parse(_decode(content, warn))
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise CommandError(f"{path} is not valid JSON at {where}: {error.msg}.") from None
    except UnicodeError:
        raise CommandError(f"{path} is not valid text. Save it as UTF-8.") from None
    except ValueError as error:
        raise CommandError(f"{path}: {error}") from None


def _decode(content: bytes, warn: Callable[[str], object]) -> str:
    encoding = json.detect_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise
        # What Windows saves as "ANSI" in each of our markets.
        text = content.decode("cp1252")
        warn("The file is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _parse(text: str) -> Json:
    if not text.strip():
        raise ValueError("The file is empty.")
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except RecursionError:
        raise _too_deep() from None
    if not isinstance(document, dict):
        raise ValueError("The document must be an object with keys.")
    _check(document, ())
    return document


def _too_deep() -> ValueError:
    return ValueError(f"The JSON is nested more than {MAX_DEPTH} levels deep.")


def _integer(text: str) -> float:
    return int(text) if len(text) < 100 else math.inf


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        [(key, _count)] = Counter(key for key, _value in pairs).most_common(1)
        raise ValueError(f"The key {key[:100]!r} is given twice in one object.")
    return mapping


def _check(node: Any, keys: tuple[str | int, ...]) -> None:
    if len(keys) > MAX_DEPTH:
        raise _too_deep()
    if isinstance(node, float) and not math.isfinite(node):
        raise ValueError(f"{'.'.join(map(str, keys))[:200]} is not a finite number.")
    if isinstance(node, str):
        # Half of a surrogate pair parses, but cannot be written out again.
        node.encode()
    elif isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            _check(child, (*keys, key))


def write_whole(path: Path, content: bytes) -> None:
    """The file is either complete or as it was."""
    if path.exists() and not path.is_file():
        raise CommandError(f"Cannot write {path}: it is not an ordinary file.")
    target = path.resolve()
    partial = target.with_name(f".girassol-{os.getpid()}.part")
    try:
        try:
            partial.write_bytes(content)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
