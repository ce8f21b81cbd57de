"""What suppliers call the columns and the kinds of goods, in Portuguese, Spanish and English."""

from readers.tables import fold

_NAMES = {
    "model": "Modelo; Model; Produto; Producto; Product; Nome; Nombre; Name; Descrição; Descripción; Description;"
    "Designação",
    "manufacturer": "Fabricante; Marca; Manufacturer; Brand; Make",
    "kind": "Categoria; Category; Família; Tipo; Type; Tipo de equipamento; Tipo de equipo; Tipo de produto",
    # A supplier's price is the installer's cost.
    "cost": "Custo; Costo; Coste; Cost; Custo unitário; Costo unitario; Unit cost; Preço de custo; Preço de compra;"
    "Precio de compra; Preço unitário; Precio unitario; Unit price; Valor unitário; Preço; Precio; Price; Valor",
    "price": "Preço de venda; Precio de venta; Sale price; Selling price; PVP",
    "warranty_years": "Garantia; Warranty; Garantia do produto; Garantía del producto; Product warranty",
    "performance_warranty_years": "Garantia de desempenho; Garantia de performance; Garantia de produção;"
    "Garantia de geração; Garantía de rendimiento; Garantía de producción; Performance warranty; Output warranty",
    "power_w": "Potência W; Potência Wp; Power W; Power Wp; Wp; Watts",
    "power_kw": "Potência kW; Potência CA kW; Power kW; AC power kW; kW",
    "power": "Potência; Power; Potência nominal; Rated power; Potência CA; Potência AC; AC power; Pmax",
    "footprint_m2": "Área; Área m2; Superficie; Roof area per panel",
    "temp_coefficient": "Coeficiente de temperatura; Coef Pmax; Coeficiente Pmax; Temperature coefficient;"
    "Pmax coefficient",
    "voc": "Voc; Tensão de circuito aberto; Tensión de circuito abierto; Voltaje de circuito abierto;"
    "Open-circuit voltage",
    "vmp": "Vmp; Vmpp; Tensão de máxima potência; Tensión de máxima potencia; Voltage at maximum power",
    "isc": "Isc; Corrente de curto-circuito; Corriente de cortocircuito; Short-circuit current",
    "voc_coefficient": "Coef Voc; Coeficiente Voc; Coeficiente de Voc; Coeficiente de temperatura Voc;"
    "Voc coefficient; Temperature coefficient of Voc",
    "max_dc_voltage": "Tensão máxima; Tensão máxima CC; Tensão CC máxima; Tensão máx CC; Tensión máxima;"
    "Tensión máxima CC; Voltaje máximo; Voltaje máximo DC; Max DC voltage; Highest DC voltage; Vdc max",
    "mppt_min_voltage": "MPPT mín; MPPT mínimo; Tensão mínima MPPT; Tensión mínima MPPT; Voltaje mínimo MPPT;"
    "Min MPPT voltage; Lowest MPPT voltage",
    "max_strings": "Strings; Entradas; Entradas CC; Cadenas; String inputs; DC inputs",
    "voltage": "Tensão; Tensão nominal; Tensión; Tensión nominal; Voltaje; Voltagem; Voltage; Nominal voltage",
    "capacity_ah": "Capacidade Ah; Capacidad Ah; Capacity Ah; Ah; Capacidade; Capacidad; Capacity",
    "depth_of_discharge": "Profundidade de descarga; Profundidad de descarga; Depth of discharge; DoD",
    "life_years": "Vida útil; Service life; Life; Lifetime",
    "current_a": "Corrente; Corrente de carga; Corriente; Corriente de carga; Current; Charging current",
    "panel": "Módulo; Painel; Panel",
    "panel_count": "Quantidade de módulos; Qtd módulos; Número de módulos; Módulos; Número de painéis; Painéis;"
    "Cantidad de paneles; Número de paneles; Paneles; Number of panels; Panels",
    "inverter": "Inversor; Inverter",
    "inverter_count": "Quantidade de inversores; Qtd inversores; Número de inversores; Cantidad de inversores;"
    "Inversores; Number of inverters; Inverters",
}
COLUMNS = {key: [name.strip() for name in names.split(";")] for key, names in _NAMES.items()}

# By how the name starts, since "cable for panels" is no panel.
_KIND_WORDS = {
    "kits": ("kit", "gerador", "generador"),
    "charge-controllers": ("controlador", "regulador", "chargecontroller", "controller"),
    "inverters": ("inversor", "inverter", "microinver", "stringinver", "hybridinver", "offgridinver"),
    "batteries": ("bateria", "batter", "acumulador"),
    "panels": ("modul", "paine", "panel", "placa", "solarpanel", "pvmodul"),
    "extras": ("extra", "adiciona", "servic"),
}
_HYBRID_WORDS = ("hibrid", "hybrid")
_OFF_GRID_WORDS = ("offgrid", "isolad", "aislad", "autonom", "carregador", "cargador", *_HYBRID_WORDS)


def _squeezed(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text)))


def kind_named(text: str) -> str:
    name = _squeezed(text)
    kind = next((kind for kind, words in _KIND_WORDS.items() if name.startswith(words)), "")
    is_off_grid = kind == "inverters" and any(word in name for word in _OFF_GRID_WORDS)
    return "offgrid-inverters" if is_off_grid else kind


def is_hybrid(text: str) -> bool:
    return any(word in _squeezed(text) for word in _HYBRID_WORDS)
