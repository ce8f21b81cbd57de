import json
import os
import tempfile

import django
from django.core.management import call_command

from tests.operations.stored import FOLDER


def main(scratch):
    # Nothing of a real installation may be read or written.
    for name in (
        "DATABASE_URL",
        "REDIS_URL",
        "EMAIL_URL",
        "S3_BUCKET",
        "S3_ENDPOINT_URL",
        "PRODUCTION",
        "SITE_URL",
    ):
        os.environ.pop(name, None)
    os.environ.update(
        DJANGO_SETTINGS_MODULE="config.settings", GIRASSOL_DATA_DIR=scratch, PVGIS_URL="", NASA_POWER_URL=""
    )
    django.setup()
    from operations.backup.saving import release
    from tests.operations.stored.content import fill
    from tests.operations.stored.facts import facts
    from ui import catalogues

    catalogues.compile_all()
    call_command("migrate", verbosity=0)
    fill()
    call_command("backup", FOLDER / f"{release()}.zip")
    (FOLDER / f"{release()}.json").write_text(json.dumps(facts(), indent=1) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
