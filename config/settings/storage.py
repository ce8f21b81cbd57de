"""Where the rows and the files are kept."""

from config.settings.environment import DATA_DIR, env

DATABASES = {"default": env.db_url("DATABASE_URL", default=f"sqlite:///{DATA_DIR / 'girassol.sqlite3'}")}
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # Without IMMEDIATE, a transaction that reads before it writes fails at once when another is writing.
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
    }

# No URL serves this folder: uploads and PDFs go through views that check access.
MEDIA_ROOT = DATA_DIR / "files"
