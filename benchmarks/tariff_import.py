"""Imports a generated component file in a process of its own, and measures that process's peak memory."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import count, product
from pathlib import Path

from stdnum.br import cnpj

from benchmarks.harness import Measure
from tariffs.importing.aneel.terms import COMPONENTS

MANAGE = [sys.executable, str(Path(__file__).parent.parent / "manage.py")]
HEADER = (
    "DscResolucaoHomologatoria;SigNomeAgente;NumCPFCNPJ;DatInicioVigencia;DatFimVigencia;DscBaseTarifaria;"
    "DscSubGrupoTarifario;DscModalidadeTarifaria;DscClasseConsumidor;DscSubClasseConsumidor;"
    "DscDetalheConsumidor;DscPostoTarifario;DscUnidade;SigNomeAgenteAcessante;DscComponenteTarifario;"
    "VlrComponenteTarifario\r\n"
)
NONE = "Não se aplica"
KINDS = [
    *product(["B1", "B2", "B3"], ["Convencional"], [NONE]),
    *product(["B1", "B2", "B3"], ["Branca"], ["Ponta", "Intermediário", "Fora ponta"]),
    *product(["A3a", "A4"], ["Verde", "Azul"], ["Ponta", "Fora ponta"]),
]
NAMES = [*COMPONENTS.values(), "TUSD_CDE", "TUSD_PT", "TUSD_PNT", "TE_ENERGIA", "TE_ESSERR"]


def _rows() -> Iterator[str]:
    """A hundred distributors, one year after another, with made-up prices that differ on every row."""
    serial = count()
    for year in count(2010):
        for number in range(1, 101):
            root = f"{90_000_000 + number}0001"
            tax_id = root + cnpj.calc_check_digits(root)
            act = f"RESOLUÇÃO HOMOLOGATÓRIA Nº {number}, DE 1 DE JULHO DE {year}"
            dates = (f"{year}-07-01", f"{year + 1}-06-30")
            for base, (subgroup, modality, period), detail, name in product(
                ["Tarifa de Aplicação", "Base Econômica", "CVA"], KINDS, [NONE, "SCEE"], NAMES
            ):
                price = f"{10 + next(serial) % 999_983 / 5000:.9f}".replace(".", ",")
                kind = (base, subgroup, modality, NONE, NONE, detail, period, "R$/MWh", NONE)
                yield '"' + '";"'.join((act, f"Demo {number}", tax_id, *dates, *kind, name, price)) + '"\r\n'


def _generate(path: Path, megabytes: int) -> None:
    with path.open("wb") as file:
        size = file.write(HEADER.encode())
        for row in _rows():
            size += file.write(row.encode("cp1252"))
            if size >= megabytes * 2**20:
                return


def _import(path: Path, environment: dict[str, str]) -> tuple[dict, float]:
    """What the command printed, and its peak resident memory in MB."""
    # Linux starts a child's peak at its parent's, so a small process stands between us and the command.
    watcher = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", watcher, *MANAGE, "import_tariffs", str(path)]
    output = subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout
    printed, _, peak = output.strip().rpartition("\n")
    return json.loads(printed), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)


def run(megabytes: int = 500) -> list[Measure]:
    with tempfile.TemporaryDirectory() as scratch:
        environment = os.environ | {"GIRASSOL_DATA_DIR": scratch}
        environment.pop("DATABASE_URL", None)
        subprocess.run([*MANAGE, "migrate", "-v0"], env=environment, check=True)
        path = Path(scratch) / "components.csv"
        _generate(path, megabytes)
        began = time.perf_counter()
        outcome, peak = _import(path, environment)
        seconds = time.perf_counter() - began
    name = f"Import a {megabytes} MB ANEEL component file ({outcome['created']} versions)"
    return [Measure(f"{name}: memory", peak, "MB", 300), Measure(f"{name}: time", seconds, "s")]
