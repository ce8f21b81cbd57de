import os
import tempfile

os.environ["GIRASSOL_DATA_DIR"] = tempfile.mkdtemp(prefix="girassol-tests-")
for name in ("REDIS_URL", "EMAIL_URL", "HTTPS", "PRODUCTION", "S3_BUCKET", "S3_ENDPOINT_URL"):
    os.environ.pop(name, None)
# In the environment, so that workers and commands started by a test stay offline too.
os.environ["PVGIS_URL"] = os.environ["NASA_POWER_URL"] = ""
os.environ["ANEEL_DOWNLOAD_URLS"] = ""

from config.settings import *  # noqa: F403
from config.settings import DATA_DIR, DATABASES

LANGUAGE_CODE = "en"
# Otherwise every test client lists all static files first.
WHITENOISE_AUTOREFRESH = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# An open connection would keep the test database from being dropped.
DATABASES["default"]["CONN_MAX_AGE"] = 0
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # On disk, so that live servers and workers in other processes share it.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
