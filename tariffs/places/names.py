"""How places are spelt, and how GeoNames' spellings map to the local ones."""

import re
import unicodedata

BRAZILIAN_STATES = {
    "AC": "Acre", "AL": "Alagoas", "AM": "Amazonas", "AP": "Amapá", "BA": "Bahia", "CE": "Ceará",
    "DF": "Distrito Federal", "ES": "Espírito Santo", "GO": "Goiás", "MA": "Maranhão", "MG": "Minas Gerais",
    "MS": "Mato Grosso do Sul", "MT": "Mato Grosso", "PA": "Pará", "PB": "Paraíba", "PE": "Pernambuco",
    "PI": "Piauí", "PR": "Paraná", "RJ": "Rio de Janeiro", "RN": "Rio Grande do Norte", "RO": "Rondônia",
    "RR": "Roraima", "RS": "Rio Grande do Sul", "SC": "Santa Catarina", "SE": "Sergipe", "SP": "São Paulo",
    "TO": "Tocantins",
}  # fmt: skip
STATE_CODES = {name: code for code, name in BRAZILIAN_STATES.items()}

LOCAL_NAMES = {
    "Azores": "Açores",
    "Bogota D.C.": "Bogotá D.C.",
    "Federal District": "Distrito Federal",
    "Fernando de Noronha (Distrito Estadual)": "Fernando de Noronha",
    "Jaboatão": "Jaboatão dos Guararapes",
    "Lisbon": "Lisboa",
    "San Andres y Providencia": "San Andrés y Providencia",
}


def local_name(name: str) -> str:
    return LOCAL_NAMES.get(name, name).removesuffix(" Department").removesuffix(" Municipality")


def fold(text: str) -> str:
    """Without accents, case or punctuation, for comparing."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters.casefold()))
