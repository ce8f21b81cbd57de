"""A company's contract text. Its placeholders are replaced word for word: no template engine reads it."""

import re
import unicodedata
from collections.abc import Iterator

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from calculations.errors import InputError, Problem, refusal
from proposals.equipment.starter import settings_for
from proposals.models.clients import market_language
from tenants.models import Company

LONGEST_TEXT = 30_000
MOST_PLACEHOLDERS = 200
PLACEHOLDER = re.compile(r"\{([^{}\n]{0,60})\}")
PLACEHOLDERS = {
    "company": gettext_noop("Your company's name, and its tax id if known"),
    "company_name": gettext_noop("Your company's name"),
    "company_tax_id": gettext_noop("Your company's tax id"),
    "company_address": gettext_noop("Your company's address"),
    "client": gettext_noop("The client's name, and the tax id if known"),
    "client_name": gettext_noop("The client's name"),
    "client_tax_id": gettext_noop("The client's tax id"),
    "site_address": gettext_noop("Where the system is installed"),
    "proposal": gettext_noop("The proposal's number and revision"),
    "option": gettext_noop("The option chosen"),
    "system_size": gettext_noop("System size"),
    "equipment": gettext_noop("Panels and inverters"),
    "production": gettext_noop("Generation in the first year"),
    "price": gettext_noop("The price, if the customer buys the system"),
    "payment": gettext_noop("The way to pay that was chosen, with its terms"),
    "scope": gettext_noop("Included"),
    "exclusions": gettext_noop("Not included"),
    "warranties": gettext_noop("Warranties"),
}


def standard_text(language: str) -> str:
    with translation.override(language):
        return _(
            "1. Parties\n"
            "Installer: {company}.\n"
            "Customer: {client}.\n\n"
            "2. The system\n"
            "The installer will supply and install a photovoltaic system of {system_size} at {site_address}, "
            "as described in proposal {proposal}:\n{equipment}\n\n"
            "3. Payment\n{payment}\n\n"
            "4. What is included\n{scope}\n\n"
            "5. What is not included\n{exclusions}\n\n"
            "6. Warranties\n{warranties}\n\n"
            "7. Estimates\n"
            "Generation is estimated at {production} in the first year. Generation and savings depend on the "
            "weather, consumption and tariffs, and are guaranteed only where the way to pay says so.\n\n"
            "8. The customer's rights\n"
            "Nothing here limits the customer's rights under the law, including any right to withdraw."
        )


def contract_text_for(company: Company, language: str) -> str:
    """The company's own terms come before the standard ones, even in the market's language."""
    own = settings_for(company).contract_texts
    return own.get(language) or own.get(market_language(company.market)) or standard_text(language)


def filled(text: str, values: dict[str, str]) -> str:
    """In one pass, so that braces in a value stay as they are."""
    return PLACEHOLDER.sub(lambda found: values.get(found[1], found[0]), text)


def save_contract_texts(company: Company, texts: dict[str, str]) -> dict[str, str]:
    """By language. A blank text, or the standard one unchanged, is not kept."""
    tidy = {language: _tidy(text) for language, text in texts.items()}
    if problems := [problem for item in tidy.items() for problem in _problems(*item)]:
        raise InputError(*problems)
    own = settings_for(company)
    own.contract_texts = {key: text for key, text in tidy.items() if text and text != standard_text(key)}
    own.save(update_fields=["contract_texts"])
    return own.contract_texts


def _tidy(text: str) -> str:
    lines = "\n".join(text.splitlines()).replace("\t", " ")
    return "".join(c for c in lines if c == "\n" or unicodedata.category(c) not in ("Cc", "Cs")).strip()


def _problems(language: str, text: str) -> Iterator[Problem]:
    names = PLACEHOLDER.findall(text)
    if language not in dict(settings.LANGUAGES):
        yield from refusal(language, "Proposals are not written in this language.").problems
    elif len(text) > LONGEST_TEXT:
        yield from refusal(language, "Use at most {limit} characters.", limit=LONGEST_TEXT).problems
    elif len(names) > MOST_PLACEHOLDERS:
        yield from refusal(language, "Use at most {limit} placeholders.", limit=MOST_PLACEHOLDERS).problems
    elif unknown := [f"{{{name}}}" for name in dict.fromkeys(names) if name not in PLACEHOLDERS]:
        yield from refusal(
            language, "There is no placeholder {names}.", names=", ".join(unknown[:5])
        ).problems
    else:
        for number, line in enumerate(PLACEHOLDER.sub("", text).split("\n"), 1):
            if "{" in line or "}" in line:
                yield from refusal(
                    language, "Line {line} has a brace without its pair.", line=number
                ).problems
                return
