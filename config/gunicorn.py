"""gunicorn's settings, for `gunicorn -c python:config.gunicorn`. GUNICORN_CMD_ARGS overrides any."""

import os

from django.conf import settings as _django

wsgi_app = "config.wsgi"
# Threads take turns on one core, so processes answer sooner. But a process without threads can be held up by one
# slow browser or inline job, so it needs production's proxy and workers.
_is_shielded = _django.PRODUCTION and _django.REDIS_URL
workers = int(os.environ.get("WEB_CONCURRENCY") or (4 if _is_shielded else 1))
threads = 1 if _is_shielded else 4
# Without Redis a job runs inside its request.
timeout = 300
control_socket_disable = True
logconfig_dict = _django.LOGGING
