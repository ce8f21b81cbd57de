import os
import socket
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError


class Command(BaseCommand):
    help = "Prepares the database and the tariff catalogue, then serves the portal with gunicorn."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--host", default="127.0.0.1", help="The address to listen on. Default: 127.0.0.1."
        )
        parser.add_argument(
            "--port", type=int, default=os.environ.get("PORT", "8000"), help="Default: PORT, or 8000."
        )
        parser.add_argument(
            "--demo", action="store_true", help="Also load the demo companies and print their sign-ins."
        )
        parser.add_argument(
            "--no-migrate", action="store_true", help="Leave the database and the catalogue as they are."
        )

    def handle(self, *args: Any, host: str, port: int, demo: bool, no_migrate: bool, **options: Any) -> None:
        _check_free(host, port)
        if not no_migrate:
            call_command("migrate", verbosity=0)
            call_command("load_catalogue")
        if demo:
            call_command("load_demo")
        address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        self.stdout.write(
            f"Data is in {settings.DATA_DIR}\nGirassol is at http://{address}/ (Ctrl+C stops it)"
        )
        self.stdout.flush()
        # A new process, so that no worker inherits this one's connections or native libraries.
        gunicorn = [sys.executable, "-m", "gunicorn", "--config", "python:config.gunicorn", "--bind", address]
        os.environ["GIRASSOL_DATA_DIR"] = str(settings.DATA_DIR)
        # gunicorn imports from its working folder, where a user may keep a `config` of their own.
        os.chdir(settings.BASE_DIR)
        os.execv(sys.executable, gunicorn)


def _check_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on {host}, port {port}: {error}") from None
