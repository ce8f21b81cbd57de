"""The fleet check and a plant's page, in a process and a database of their own."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import Measure

MANAGE = [sys.executable, str(Path(__file__).parent.parent / "manage.py")]
SCRIPT = "import json; from benchmarks._fleet import measure; print(json.dumps(measure({plants})))"


def run(plants: int = 1000) -> list[Measure]:
    with tempfile.TemporaryDirectory() as scratch:
        environment = os.environ | {"GIRASSOL_DATA_DIR": scratch}
        for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
            environment.pop(name, None)
        subprocess.run([*MANAGE, "migrate", "-v0"], env=environment, check=True)
        command = [*MANAGE, "shell", "-v0", "-c", SCRIPT.format(plants=plants)]
        output = subprocess.run(
            command, env=environment, check=True, stdout=subprocess.PIPE, text=True
        ).stdout
    check, alerts, page = json.loads(output.splitlines()[-1])
    return [
        Measure(f"Check {plants:,} plants with a year of data each ({alerts} new alerts)", check, "s", 30),
        Measure("A plant's page with ten years of 5-minute readings, nothing cached", page * 1000, "ms", 300),
    ]
