"""Reading and tampering with backups, and running the commands elsewhere."""

import hashlib
import json
import os
import subprocess
import sys
from io import BytesIO
from zipfile import ZipFile

from django.conf import settings
from PIL import Image

from tenants.branding import set_logo


def members(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, change):
    """`change` gets the members and the manifest, to edit in place."""
    content = members(path)
    manifest = json.loads(content.pop("manifest.json"))
    change(content, manifest)
    with ZipFile(path, "w") as archive:
        for name, data in (content | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)


def described(content):
    return {"size": len(content), "sha256": hashlib.sha256(content).hexdigest()}


def _parsed(value):
    """PostgreSQL gives JSON back with its keys in another order."""
    try:
        return json.dumps(json.loads(value), sort_keys=True) if value[0] in "{[" else value
    except (TypeError, IndexError, ValueError):
        return value


def contents(path):
    """Every row, last id and file."""
    found = members(path)
    manifest = json.loads(found.pop("manifest.json"))
    for name, table in manifest["tables"].items():
        lines = found[f"tables/{name}.jsonl"].splitlines()
        rows = sorted((list(map(_parsed, json.loads(line))) for line in lines), key=str)
        found[f"tables/{name}.jsonl"] = (table["columns"], table["last_id"], rows)
    return found | {"migrations": manifest["migrations"]}


def manage(environment, *arguments):
    command = [sys.executable, "manage.py", *map(str, arguments)]
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "config.settings"} | environment
    done = subprocess.run(command, env=environment, cwd=settings.BASE_DIR, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def paint(company, colour):
    """Gives the company a stored file."""
    png = BytesIO()
    Image.new("RGB", (8, 8), colour).save(png, "PNG")
    set_logo(company, BytesIO(png.getvalue()))
