"""Settings, all from the environment. docs/operations.md lists the variables."""

import django_stubs_ext

from config.settings.base import *
from config.settings.environment import *
from config.settings.jobs import *
from config.settings.logs import *
from config.settings.security import *
from config.settings.storage import *

django_stubs_ext.monkeypatch()
