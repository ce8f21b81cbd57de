"""What headers say, in Portuguese, Spanish and English, and the commonest German, Dutch, French and Italian.

Patterns match whole words of a header without accents, in lower case, with camelCase split.
"""

import re

from readers.tables.base import fold, unaccented


def words(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[KMG]Wh?(?![a-z]))|(?<=[a-z]{2})(?=kWh?)", " ", unaccented(text[:300]))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)
    return fold(text)


def _any(*lines: str) -> re.Pattern[str]:
    """`*` ends a stem, `~` starts a compound, and `_` is a space."""
    terms = " ".join(lines).split()
    body = "|".join(term.replace("*", r"\w*").replace("~", r"\w*").replace("_", " ?") for term in terms)
    return re.compile(rf"(?<!\w)(?:{body})(?!\w)")


NOT_ENERGY = _any(
    "reactiv* reativ* reattiv* ~blind* indut* induct* capacitiv* lagging leading apparent* aparente* k?var* k?va",
    "specifi* especifi* spezifi* normali* kwp wp target* meta objetivo expect* esperad* anticipat* forecast* previs*",
    "estimat* estimad* theor* teoric* soll* prognos* predict* budget* loss* perd* verlust* curtail* limit*",
    "revenue* income earning* receita* ingreso* saving* poupanca economia ahorro price* preco* precio* cost* custo*",
    "eur usd brl co2 carbon coal tree* irradia* radia* insola* temp temperat* volt* tensao tension spannung freq*",
    "ratio rate factor fator % efficien* eficien* soc hours horas duration runtime installed instalad* capacity",
    "capacidad* rated nominal contrat* status state estado mode id sn serial code codigo cpe cups count index_no",
    "tms cnt zone fuso offset quality qualidade metodo weather latitude longitude humid* wind* percent*",
)
ELECTRICAL = _any("current corrente corriente amps?")
EXTREME = _any("max maxim* min minim* pico peak_power peak_kw peak_w peak_demand")
STORAGE = _any(
    "batter* bateria* accu akku powerwall storage charg* discharg* carregamento descarga* cargando ~ladung"
)
SELF_USED = _any(
    "self* auto_cons* own eigenverbr* direct* direkt* diret* zelf* from_solar from_pv to_home to_house to_load"
)
EXPORT = _any(
    "export* feed* fed inje* inyec* excedent* surplus vertid* sold sell* vend* to_grid to_user ~einspeis* eingespeist*",
    "terug* return* ret reverse immess* received grid_ms_\\w+_wh_out as_kwh para_a_rede a_la_red",
)
IMPORT = _any(
    "import* purchas* bought buy* compra* from_grid da_rede de_la_red ~bezug bezogen afname levering prelev* soutir*",
    "delivered wh_in ae grid_consum* grid_supply",
)
GRID = _any("grid rede red net netz meter")
CONSUMPTION = _any(
    "consum* consom* usage used use load* carga* demand* ~verbrauch* ~verbruik* home house uso lastgang"
)
PRODUCTION = _any(
    "produc* produt* produz* produk* produit* prodott* generat* generac* generad* gerac* gerad* gen yield* rendim*",
    "pv fv solar* photovolt* fotovolt* ~ertrag* ~erzeug* opbrengst* opwek* opgewekt* tot_wh_out",
    "eac* pac e_day e_today e_total e_daily output",
)
DIRECT_CURRENT = _any(r"dc\d? cc mppt\d? string\d* [pe]?pv_\d+ ppv epv pdc\d? input")
ENERGY = _any(
    "energ* wh kwh mwh eac* e_day e_today e_total yield* ~ertrag* usage consumo consumption ~verbr*"
)
POWER = _any("power potencia* potenza puissance ~leistung* vermogen demand* pac watts?")
GENERIC = _any(
    "value* valor* wert waarde valeur quantity qty active ativa activa act ac inverter* inversor* total*"
)
BILLED = _any("registad* registrad* faturad* facturad*")
MEAN = _any("mean average avg medi[ao] promedio mittel*")
COUNTER = _any(
    "counter cumul* cum acumul* accumul* kumul* lifetime life_time reading* leitura* lectura* zahlerstand ~stand index"
)
TOTAL = _any("total* tot totaal gesamt* sum soma suma summe subtotal*")
TODAY = _any("today daily day hoje hoy diari* dia tages* heute dag* vandaag jour* giorn* etoday eday")
SUMMARY = _any(
    "total* totais totaal gesamt* sum soma* suma* summe subtotal* average avg mean medi[ao] promedio max* min*"
)
PART = _any(
    r"\w*\d\w* phase fase [abc] ponta cheias? vazio punta llano valle peak off_peak shoulder intermediari* ht nt"
)
OWNER = _any(
    "plant* usina* central* site* station* instala* system* sistema* inverter* inversor* device* dispositivo* sn",
    "serial* name nome nombre meter contador medidor cpe cups anlage* gerat* id",
)
UNIT_HEADER = _any("units? unidades? einheit eenheid unite unita uom")

TIME = _any(
    "date* data* fecha* datum time* tempo tiempo zeit* uhrzeit tijd* horodat* period* interval* instante ts epoch",
    "unix start* end inicio fim fin hora hour dia day",
)
DATE_PARTS = {
    "year": _any("year ano anio jahr jaar annee anno yyyy"),
    "month": _any("month mes monat maand mois mese"),
    "day": _any("day dias? tag dag jour giorno data date fecha"),
    "hour": _any("hour hora hr stunde uur heure ora periodo period interval intervalo quarto he"),
    "minute": _any("minute minuto min"),
}
START = _any("start* begin* from inici* desde de von van debut inizio")
END = _any("end ending to until fim fin final hasta ate bis tot ende fine")
DAY_FIRST_LANGUAGE = _any(
    "data fecha hora dia datum energia potencia consumo producao geracao produccion periodo"
)
DECIMAL_COMMA_LANGUAGE = _any("consumo potencia ativa activa producao geracao registad* ~verbrauch ~ertrag")
ALTERNATING_CURRENT = _any("ac pac eac*")

_UNIT = re.compile(r"(?<!\w)([kmg]?) ?(?:(w ?h|watt ?hours?)|w|watts?)(?!\w)")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_FOREIGN_UNIT = re.compile(
    r"[%€$£°]|/ ?(k?wp?|m2|m\^2|k?wh)\b|[(\[] ?(v|a|ma|hz|h|s|min|c|f|kg|t|m3|l|ohm)\.? ?[)\]]", re.IGNORECASE
)


def unit_in(text: str) -> str | None:
    """The unit of energy or power that a header names. One in brackets wins."""
    text = unaccented(text)
    for part in (*_BRACKETS.findall(text)[::-1], text):
        if found := _UNIT.findall(words(part).replace("kilo", "k").replace("mega", "m")):
            prefix, hours = found[-1]
            unit = {"": "", "k": "k", "m": "M", "g": "G"}[prefix] + ("Wh" if hours else "W")
            return None if unit == "GW" else unit
    return None


def has_foreign_unit(text: str) -> bool:
    text = unaccented(text)
    if unit_in(text):
        # Beside a unit of energy, (A) and (C) are phases.
        text = re.sub(r"\([ACac]\)", "", text)
    elif re.search(r" (h|s|V|Hz)$", text):
        return True
    return bool(_FOREIGN_UNIT.search(text))
