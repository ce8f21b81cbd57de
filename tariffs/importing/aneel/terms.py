"""ANEEL's column names and categories, and which of the catalogue's prices a row is."""

import re
from functools import lru_cache
from typing import NamedTuple

from readers.tables import Cell, fold
from tariffs.models.brazil import HIGH_VOLTAGE, LOW_VOLTAGE, Modality

# The tariff file's name comes first, and then the component file's.
COLUMNS = {
    "cnpj": ["NumCNPJDistribuidora", "NumCPFCNPJ"],
    "start": ["DatInicioVigencia"],
    "end": ["DatFimVigencia"],
    "base": ["DscBaseTarifaria"],
    "subgroup": ["DscSubGrupo", "DscSubGrupoTarifario"],
    "modality": ["DscModalidadeTarifaria"],
    "subclass": ["DscSubClasse", "DscSubClasseConsumidor"],
    "detail": ["DscDetalhe", "DscDetalheConsumidor"],
    "period": ["NomPostoTarifario", "DscPostoTarifario"],
    "unit": ["DscUnidadeTerciaria", "DscUnidade"],
    "agent": ["SigAgenteAcessante", "SigNomeAgenteAcessante"],
    "name": ["SigAgente", "SigNomeAgente"],
    "act": ["DscREH", "DscResolucaoHomologatoria"],
    "published": ["DatGeracaoConjuntoDados"],
}
OPTIONAL = ("agent", "name", "act", "published")
TARIFF_COLUMNS = {"tusd": ["VlrTUSD"], "te": ["VlrTE"]}
COMPONENT_COLUMNS = {"component": ["DscComponenteTarifario"], "value": ["VlrComponenteTarifario"]}
CATEGORIES = ("base", "subgroup", "modality", "subclass", "detail", "period", "unit", "agent")

# What GD III pays besides Fio B: Lei 14.300/2022, art. 27, § 1, II and III.
SUMS = {
    "transmission": ("TUSD_RB", "TUSD_FR", "TUSD_CCT", "TUSD_CCD", "TUSD_CUSD"),
    "pd_tfsee": ("TUSD_PeD", "TE_PeD", "TUSD_TFSEE"),
}
FIO_B = "TUSD_FioB"
COMPONENTS = {fold(name): name for parts in ((FIO_B,), *SUMS.values()) for name in parts}

NO_ACT = "ANEEL"
NONE = ("nao se aplica", "")
SUBGROUPS = {fold(name): name for name in LOW_VOLTAGE + HIGH_VOLTAGE}
MODALITIES = {
    "convencional": Modality.CONVENTIONAL,
    "branca": Modality.WHITE,
    "verde": Modality.GREEN,
    "azul": Modality.BLUE,
}
PERIODS = dict.fromkeys(NONE, "") | {"fora ponta": "", "ponta": "peak_", "intermediario": "intermediate_"}
# Other subclasses, such as street lighting or irrigation, have discounts that no quote uses.
ORDINARY = (*NONE, "residencial", "rural")
LOW_INCOME = ("baixa renda", "residencial baixa renda")


class Kind(NamedTuple):
    """What a row prices."""

    modalities: tuple[str, ...]
    subgroup: str
    social: bool
    period: str
    """The prefix of the catalogue's fields."""
    item: str
    """`energy`, `scee`, `demand` or `generation`; `unknown` when the unit is neither MWh nor kW."""


folded = lru_cache(maxsize=4096)(fold)


@lru_cache(maxsize=8192)
def kind_of(*cells: Cell) -> Kind | None:
    """From the cells of CATEGORIES. None for a row that the catalogue has no use for."""
    base, group, modality, subclass, detail, period, unit, agent = map(folded, cells)
    if base != "tarifa de aplicacao" or agent not in NONE or detail not in (*NONE, "scee"):
        return None
    period = period.replace("fora de ponta", "fora ponta")
    if group not in SUBGROUPS or period not in PERIODS or subclass not in ORDINARY + LOW_INCOME:
        return None
    subgroup, social = SUBGROUPS[group], subclass in LOW_INCOME
    item = {"mwh": "energy", "kw": "demand"}.get(unit.removeprefix("r "), "unknown")
    if detail == "scee":
        if item != "energy" or PERIODS[period]:
            return None
        item = "scee"
    if modality == "geracao" and subgroup in HIGH_VOLTAGE and item == "demand":
        return Kind((Modality.GREEN.value, Modality.BLUE.value), subgroup, False, "", "generation")
    known = MODALITIES.get(modality)
    if known is None or (known in (Modality.GREEN, Modality.BLUE)) != (subgroup in HIGH_VOLTAGE):
        return None
    if social and (known, subgroup) != (Modality.CONVENTIONAL, "B1"):
        return None
    return Kind((known.value,), subgroup, social, PERIODS[period], item)


@lru_cache(maxsize=8192)
def act_of(text: str) -> tuple[tuple[int, int], str]:
    """An act's year and number, for ordering, and the short name that proposals cite."""
    found = re.search(r"(\d[\d.]*)\D.*?((?:19|20)\d\d)(?!\d)", text)
    if not found:
        return (0, 0), f"ANEEL {text}"[:120] if text else NO_ACT
    number, year = int(found[1].replace(".", "")[:9]), int(found[2])
    return (year, number), f"ANEEL {number:,}/{year}".replace(",", ".")
