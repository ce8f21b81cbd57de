"""The apps, pages, API and languages."""

from config.settings.environment import BASE_DIR, PRODUCTION, env, package_dir

INSTALLED_APPS = [
    "operations",
    "monitoring",
    "offgrid",
    "proposals",
    "sun",
    "uploads",
    "tariffs",
    "tenants",
    "ui",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "csp",
    "django_htmx",
    "django_filters",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "lucide",
    "rest_framework",
    "simple_history",
]

MIDDLEWARE = [
    "operations.health.HealthMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "config.content_policy.ContentPolicyMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "tenants.audit.middleware.AuditMiddleware",
    "tenants.two_factor.gate.TwoFactorMiddleware",
    "tenants.middleware.CompanyMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "tenants.context.company",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "ui.templatetags.ui",
                "tenants.templatetags.tenants",
            ],
        },
    },
]

FORM_RENDERER = "ui.form_renderer.FormRenderer"

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

DATA_UPLOAD_MAX_MEMORY_SIZE = 4 * 2**20
API_REQUESTS_PER_MINUTE = env.int("API_REQUESTS_PER_MINUTE", default=300)
REST_FRAMEWORK = {
    # tenants.api.CompanyApiMixin lets keys in. A view without it lets nobody in.
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "tenants.api.pagination.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "tenants.api.errors.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Girassol API",
    "DESCRIPTION": "Send a company's API key as `Authorization: Bearer <key>`. The key's role decides what it may do.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "BrazilRuleEnum": ["br_net_metering"],
        "PortugalLevelEnum": "tariffs.models.portugal.LEVELS",
        "UploadKindEnum": "uploads.models.Kind",
        "YieldLevelEnum": "monitoring.models.Level",
    },
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LANGUAGE_CODE = env.str("LANGUAGE_CODE", default="pt-br")
LANGUAGES = [
    ("pt-br", "Português (Brasil)"),
    ("pt-pt", "Português (Portugal)"),
    ("es-co", "Español (Colombia)"),
    ("en", "English"),
]
LOCALE_PATHS = [BASE_DIR / "locale"]
TIME_ZONE = env.str("TIME_ZONE", default="America/Sao_Paulo")
USE_TZ = True

FONT_DIR = package_dir("font_source_sans_pro") / "files"
STATIC_URL = "/static/"
STATICFILES_DIRS = [
    BASE_DIR / "static",
    ("fonts", FONT_DIR),
    ("plotly", package_dir("plotly") / "package_data"),
]
WHITENOISE_USE_FINDERS = True

vars().update(env.email_url_config(env.str("EMAIL_URL", default="") or "consolemail://"))
SENDS_EMAIL = bool(env.str("EMAIL_URL", default=""))
if PRODUCTION and not SENDS_EMAIL:
    EMAIL_BACKEND = "config.unsent_mail.EmailBackend"
# Such as https://solar.example.com, for links in e-mails that no request causes.
SITE_URL = env.str("SITE_URL", default="")
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", default="girassol@localhost")

# An empty address switches that provider off.
PVGIS_URL = env.str("PVGIS_URL", default="https://re.jrc.ec.europa.eu/api/v5_3")
NASA_POWER_URL = env.str("NASA_POWER_URL", default="https://power.larc.nasa.gov/api")

# With no address, the daily download of ANEEL's files does nothing.
ANEEL_DOWNLOAD_URLS = env.list("ANEEL_DOWNLOAD_URLS", default=[])
ANEEL_DOWNLOAD_APPLY = env.bool("ANEEL_DOWNLOAD_APPLY", default=False)
ANEEL_DOWNLOAD_MAX_MB = env.int("ANEEL_DOWNLOAD_MAX_MB", default=2048)
ANEEL_DOWNLOAD_SECONDS = env.int("ANEEL_DOWNLOAD_SECONDS", default=1800)

# Private networks that webhooks may call, such as 10.0.0.0/8.
WEBHOOK_ALLOWED_NETWORKS = env.list("WEBHOOK_ALLOWED_NETWORKS", default=[])
WEBHOOK_SECONDS = env.float("WEBHOOK_SECONDS", default=5)

SIGN_UP = env.bool("SIGN_UP", default=True)
SIGN_UPS_PER_ADDRESS = env.int("SIGN_UPS_PER_ADDRESS", default=5)
SIGN_UPS_PER_HOUR = env.int("SIGN_UPS_PER_HOUR", default=60)

# Dotted paths of functions that take a client; see docs/privacy.md.
CLIENT_ERASERS: list[str] = [
    "proposals.closing.privacy.erase",
    "proposals.audit.erase",
    "monitoring.privacy.erase_plants",
    "monitoring.reports.privacy.erase",
]
CLIENT_EXPORTERS: list[str] = [
    "monitoring.privacy.export_plants",
    "monitoring.reports.privacy.export",
    "proposals.audit.export",
]
# Dotted paths of functions that take a demo company, for the apps that the demo cannot import.
LATER_DEMO_STEPS = ["offgrid.demo.load", "monitoring.demo.load", "monitoring.reports.demo.load"]
