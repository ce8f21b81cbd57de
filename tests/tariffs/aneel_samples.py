"""Small files in ANEEL's layouts. The prices are made up."""

import io
import json

from django.core.management import call_command

NONE = "Não se aplica"
CNPJ = "01234567000195"
ACT = "RESOLUÇÃO HOMOLOGATÓRIA Nº 3.001, DE 1 DE JULHO DE 2025"
NEXT_ACT = "RESOLUÇÃO HOMOLOGATÓRIA Nº 3.102, DE 30 DE JUNHO DE 2026"
USUAL = {
    "act": ACT,
    "name": "Luz Demo",
    "cnpj": CNPJ,
    "start": "2025-07-01",
    "end": "2026-06-30",
    "base": "Tarifa de Aplicação",
    "subgroup": "B1",
    "modality": "Convencional",
    "subclass": "Residencial",
    "detail": NONE,
    "period": NONE,
    "unit": "MWh",
    "agent": NONE,
}
TARIFF_HEADER = (
    "DscREH SigAgente NumCNPJDistribuidora DatInicioVigencia DatFimVigencia DscBaseTarifaria DscSubGrupo "
    "DscModalidadeTarifaria DscSubClasse DscDetalhe NomPostoTarifario DscUnidadeTerciaria SigAgenteAcessante "
    "VlrTUSD VlrTE"
)
COMPONENT_HEADER = (
    "DscResolucaoHomologatoria SigNomeAgente NumCPFCNPJ DatInicioVigencia DatFimVigencia DscBaseTarifaria "
    "DscSubGrupoTarifario DscModalidadeTarifaria DscSubClasseConsumidor DscDetalheConsumidor DscPostoTarifario "
    "DscUnidade SigNomeAgenteAcessante DscComponenteTarifario VlrComponenteTarifario"
)


def tariff(tusd="500,00", te="300,00", **given):
    return [*(USUAL | given).values(), tusd, te]


def component(value="200,123456789", code="TUSD_FioB", **given):
    return [*(USUAL | {"unit": "R$/MWh"} | given).values(), code, value]


def _file(header, rows, encoding):
    return "".join('"' + '";"'.join(row) + '"\r\n' for row in [header.split(), *rows]).encode(encoding)


def tariffs(*rows, encoding="cp1252"):
    return _file(TARIFF_HEADER, rows, encoding)


def components(*rows, encoding="utf-8"):
    return _file(COMPONENT_HEADER, rows, encoding)


def run_import(folder, content, *options):
    path, output = folder / "sample.csv", io.StringIO()
    path.write_bytes(content)
    call_command("import_tariffs", path, *options, stdout=output)
    return json.loads(output.getvalue())


def counts(outcome):
    return outcome["created"], outcome["updated"], outcome["unchanged"]
