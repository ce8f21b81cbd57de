"""The package as a user gets it: in an empty environment, far from the checkout. `make test-installed` runs this."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import requests
from pypdf import PdfReader

from tests.servers import answers, spare_port, wait_until
from tests.worker import running

pytestmark = pytest.mark.installed

CHECKOUT = Path(__file__).parents[2]
UV = Path(sys.executable).with_name("uv")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(params=["wheel", "git"])
def girassol(request, tmp_path):
    if request.param == "wheel":
        run(UV, "build", "--out-dir", tmp_path / "dist", CHECKOUT)
        [source] = (tmp_path / "dist").glob("*.whl")
    else:
        source = f"git+{CHECKOUT.as_uri()}"
    run(UV, "venv", "--python", sys.executable, tmp_path / "venv")
    pins = CHECKOUT / "requirements.txt"
    run(UV, "pip", "install", "--python", tmp_path / "venv", "--constraint", pins, source)
    return tmp_path / "venv" / "bin" / "girassol"


def test_it_quotes_and_serves(girassol, tmp_path):
    home = tmp_path / "home"
    (home / "config").mkdir(parents=True)
    (home / "config" / "__init__.py").write_text("raise SystemExit('The working folder was imported.')")
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), "PVGIS_URL": "", "NASA_POWER_URL": ""}
    as_user = {"cwd": home, "env": environment | {"WEB_CONCURRENCY": "1"}}

    # This example names a distributor, so it also needs the catalogue that the package ships.
    result = json.loads(
        run(girassol, "quote", CHECKOUT / "examples/rio-home.json", "--pdf", "out.pdf", **as_user)
    )
    assert result["offers"][0]["customer"]["npv"] > 0
    assert "Proposta" in PdfReader(home / "out.pdf").pages[0].extract_text().title()

    port = spare_port()
    site = f"http://127.0.0.1:{port}"
    with running([girassol, "serve", "--port", str(port)], **as_user) as server:
        wait_until(lambda: server.poll() is not None or answers(site))
        page = requests.get(site, headers={"Accept-Language": "es-CO"}, timeout=30).text
        assert "Contraseña" in page
        assets = re.findall(r'(?:href|src)="(/static/[^"]+)"', page)
        assert assets
        for path in [*assets, "/static/plotly/plotly.min.js", "/static/admin/css/base.css"]:
            assert requests.get(site + path, timeout=30).status_code == 200, path
    assert (home / ".local/share/girassol/girassol.sqlite3").exists()
