import os
from collections.abc import Iterable
from typing import Any

from django.core.wsgi import get_wsgi_application

from config.warm_up import warm_up

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

_handler = get_wsgi_application()


def application(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
    return _handler(environ, start_response)


# CPython keeps frames in 16 KB blocks, and maps and unmaps one at each call across a block's end: thousands of times
# in a page of nested templates, or a third of its time. A frame of just over 256 KB gets a block with as much to spare.
application.__code__ = application.__code__.replace(co_stacksize=33_000)
warm_up()
