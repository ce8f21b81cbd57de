"""What the other settings are made from."""

from importlib.util import find_spec
from pathlib import Path

import environ

env = environ.Env()


def package_dir(name: str) -> Path:
    """Where a package lies, without the cost of importing it."""
    spec = find_spec(name)
    assert spec and spec.origin, f"{name} is not installed"
    return Path(spec.origin).parent


BASE_DIR = Path(__file__).resolve().parents[2]
DATA_DIR = Path(env.str("GIRASSOL_DATA_DIR", default=str(BASE_DIR / "var"))).resolve()
DATA_DIR.mkdir(parents=True, exist_ok=True)

PRODUCTION = env.bool("PRODUCTION", default=False)
