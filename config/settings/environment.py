"""What the other settings are made from."""

import os
from importlib.util import find_spec
from pathlib import Path

import environ

env = environ.Env()

# The engine's matrices are small, and after each product OpenBLAS's other threads would spin on cores that serve requests.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def package_dir(name: str) -> Path:
    """Where a package lies, without the cost of importing it."""
    spec = find_spec(name)
    assert spec and spec.origin, f"{name} is not installed"
    return Path(spec.origin).parent


def _user_data_dir() -> Path:
    return Path(env.str("XDG_DATA_HOME", default="") or Path.home() / ".local" / "share") / "girassol"


# The wheel keeps templates, static files, translations and examples inside this package.
_SHARED = package_dir("config") / "share"
IS_INSTALLED = _SHARED.is_dir()
BASE_DIR = _SHARED if IS_INSTALLED else Path(__file__).resolve().parents[2]

_CHOSEN_DATA_DIR = env.str("GIRASSOL_DATA_DIR", default="")
DATA_DIR = (
    Path(_CHOSEN_DATA_DIR or (_user_data_dir() if IS_INSTALLED else BASE_DIR / "var")).expanduser().resolve()
)
try:
    DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
except OSError as error:
    raise SystemExit(f"Cannot keep data in {DATA_DIR}: {error.strerror}. Set GIRASSOL_DATA_DIR.") from None

PRODUCTION = env.bool("PRODUCTION", default=False)
