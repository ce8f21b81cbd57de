"""Keeps secrets and customers' links out of the logs, whoever wrote the line."""

import logging
import os
import re

HIDDEN = "[hidden]"
# A path inside a query string has its slashes encoded, once for each redirect.
SLASH = r"(?:/|%(?:25)*2F)"
SECRET_NAME = r"(?:password|passwd|secret|token|signature|credential|api_?key)"
# Each pattern's first group stays, and the rest of its match goes.
PATTERNS = [
    re.compile(pattern, re.IGNORECASE | re.ASCII)
    for pattern in (
        rf"({SLASH}(?:p|r|invitations){SLASH})[\w-]{{16,}}",
        rf"({SLASH}password{SLASH}reset{SLASH})[\w-]+{SLASH}[\w-]+",
        r"(gsl_|whsec_)[\w-]{8,}",
        r"(\bBearer )[\w.~+/=-]{8,}",
        r"(://[^\s/:]{0,200}:)[^\s/]{1,500}(?=@)",
        rf"({SECRET_NAME}\w{{0,20}}\)?=[('\"]?)[^\s&'\")]+",
        rf"({SECRET_NAME}\w{{0,20}}['\"]: \[?['\"])[^'\"]+",
    )
]
# A token on its own, as in a database error: 24 or 32 random bytes in URL-safe Base64.
BARE_TOKEN = re.compile(r"(?<![\w-])(?=[\w-]{0,42}[A-Z])(?=[\w-]{0,42}\d)(?:[\w-]{43}|[\w-]{32})(?![\w-])")
SECRET_VARIABLE = re.compile("SECRET|PASSWORD")
SHORTEST_SECRET = 12


def redact(text: str) -> str:
    for pattern in PATTERNS:
        text = pattern.sub(rf"\1{HIDDEN}", text)
    return BARE_TOKEN.sub(HIDDEN, text)


class RedactingFormatter(logging.Formatter):
    """Works on the finished text, so arguments and tracebacks are covered too."""

    def __init__(self, fmt: str | None = None) -> None:
        super().__init__(fmt)
        self.secrets = [
            value
            for name, value in os.environ.items()
            if SECRET_VARIABLE.search(name) and len(value) >= SHORTEST_SECRET
        ]

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        for secret in self.secrets:
            text = text.replace(secret, HIDDEN)
        return redact(text)
