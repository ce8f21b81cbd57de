"""Tax ids by market and kind of client."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from stdnum.br import cnpj, cpf
from stdnum.co import nit
from stdnum.pt import nif

from calculations.errors import refusal


@dataclass(frozen=True)
class Scheme:
    name: str
    is_valid: Callable[[str], bool]
    format: Callable[[str], str]


def _is_cpf(text: str) -> bool:
    # 111.111.111-11 and its like pass the check digits, but are never issued.
    return cpf.is_valid(text) and len(set(cpf.compact(text))) > 1


def _is_personal_colombian_id(text: str) -> bool:
    """A cédula has no check digit. With one, after a hyphen, it is the person's NIT."""
    if "-" in text:
        return nit.is_valid(text)
    return bool(re.fullmatch(r"[1-9][0-9]{5,9}", nit.compact(text)))


def _format_personal_colombian_id(text: str) -> str:
    return nit.format(text) if "-" in text else f"{int(nit.compact(text)):,}".replace(",", ".")


NIF = Scheme("NIF", nif.is_valid, nif.compact)
SCHEMES = {
    "BR": {
        "person": Scheme("CPF", _is_cpf, cpf.format),
        "company": Scheme("CNPJ", cnpj.is_valid, cnpj.format),
    },
    "PT": {"person": NIF, "company": NIF},
    "CO": {
        "person": Scheme("Cédula", _is_personal_colombian_id, _format_personal_colombian_id),
        "company": Scheme("NIT", nit.is_valid, nit.format),
    },
}


def tax_id_label(market: str) -> str:
    return " / ".join(dict.fromkeys(scheme.name for scheme in SCHEMES[market].values()))


def named_tax_id(market: str, formatted: str) -> str:
    """Such as "CPF 111.444.777-35". A company's scheme goes first, since a NIT would also pass as a cédula."""
    schemes = reversed(SCHEMES[market].values())
    fitting = (own.name for own in schemes if own.is_valid(formatted) and own.format(formatted) == formatted)
    return f"{next(fitting, tax_id_label(market))} {formatted}"


def formatted_tax_id(market: str, kind: str, text: str) -> str:
    text, scheme = text.strip(), SCHEMES[market][kind]
    if not text:
        return ""
    if scheme.is_valid(text):
        return scheme.format(text)
    for other in SCHEMES[market].values():
        # Almost any digits make a cédula, so there a match proves nothing.
        if market != "CO" and other.is_valid(text):
            raise refusal(
                "tax_id",
                "This is a {found}, not a {expected}. Change the client's type or the number.",
                found=other.name,
                expected=scheme.name,
            )
    raise refusal("tax_id", "This is not a valid {expected}. Check the digits.", expected=scheme.name)
