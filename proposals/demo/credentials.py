"""The demo's password and API key. They are made on this machine and stay in its data folder."""

import re
from pathlib import Path

from django.conf import settings

from config.secret import stored_secret
from tenants.api_keys import create_api_key, find_api_key
from tenants.models import Company, Role
from tenants.scoping import company_scope


def demo_password() -> str:
    """Three groups of four characters, none of which looks like another."""
    secret = stored_secret(Path(settings.DATA_DIR) / "demo_secret")
    characters = re.sub(r"[^a-hjkmnp-z2-9]", "", secret.lower())
    return "-".join(characters[start : start + 4] for start in (0, 4, 8))


def demo_api_key(company: Company) -> str:
    """The database holds only a key's hash, so the key itself is kept in a file, to be printed again."""
    path = Path(settings.DATA_DIR) / "demo_api_key"
    path.touch(mode=0o600)
    secret = path.read_text().strip()
    if not secret or find_api_key(secret) is None:
        with company_scope(company):
            _key, secret = create_api_key(company, "Chave demo", Role.OWNER)
        path.write_text(secret)
    return secret
