"""gunicorn's settings, for `gunicorn -c python:config.gunicorn`. GUNICORN_CMD_ARGS overrides any."""

import os

from django.conf import settings as _django

wsgi_app = "config.wsgi"
workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
threads = 4
# Without Redis a job runs inside its request.
timeout = 300
control_socket_disable = True
logconfig_dict = _django.LOGGING
