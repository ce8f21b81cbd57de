"""What PRODUCTION=true insists on."""

from collections.abc import Iterator

# The thresholds of Django's own deployment check.
SHORTEST_KEY, FEWEST_CHARACTERS = 50, 5
MAKE_A_KEY = "python -c 'import secrets; print(secrets.token_urlsafe(50))'"


def _needs(secret_key: str, allowed_hosts: list[str], debug: bool) -> Iterator[str]:
    is_weak = len(secret_key) < SHORTEST_KEY or len(set(secret_key)) < FEWEST_CHARACTERS
    if is_weak or secret_key.startswith("django-insecure-"):
        yield f"set SECRET_KEY to {SHORTEST_KEY} or more random characters ({MAKE_A_KEY})"
    if not allowed_hosts or "*" in allowed_hosts:
        yield "set ALLOWED_HOSTS to the portal's host names, without *"
    if debug:
        yield "turn DEBUG off"


def refuse_unsafe(secret_key: str, allowed_hosts: list[str], debug: bool) -> None:
    """SystemExit ends any of the programs with one line, where ImproperlyConfigured gives a traceback."""
    if needs := list(_needs(secret_key, allowed_hosts, debug)):
        raise SystemExit(f"Girassol will not start with PRODUCTION=true: {'; '.join(needs)}.")
