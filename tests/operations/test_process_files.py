"""Nothing here can run a container or a Procfile, but the commands in them must at least parse."""

import re
import shlex

import pytest
import yaml
from django.conf import settings
from django.core.management import get_commands, load_command_class


def procfile():
    return [line.partition(": ")[2] for line in (settings.BASE_DIR / "Procfile").read_text().splitlines()]


def compose():
    services = yaml.safe_load((settings.BASE_DIR / "compose.yaml").read_text())["services"]
    return [
        service["command"].removeprefix("sh -c ").strip('"')
        for service in services.values()
        if "build" in service
    ]


@pytest.mark.parametrize("lines", [procfile, compose])
def test_the_commands_exist_and_every_queue_has_a_worker(lines):
    commands = [command for line in lines() for command in line.split(" && ")]
    for command in commands:
        if not command.startswith("celery -A config "):
            name, *arguments = shlex.split(re.sub(r"^(girassol|python manage.py) ", "", command))
            load_command_class(get_commands()[name], name).create_parser("girassol", name).parse_args(
                arguments
            )
    assert set(re.findall(r"--queues (\w+)", " ".join(commands))) == set(settings.CELERY_TASK_QUEUES)
    assert "celery -A config beat" in commands
