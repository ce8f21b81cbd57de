"""Secrets, hosts, cookies and sign-in."""

from datetime import timedelta

from config.production import refuse_unsafe
from config.secret import stored_secret
from config.settings.environment import DATA_DIR, PRODUCTION, env

# Not env.str, which takes a value that starts with $ for the name of another variable.
SECRET_KEY = env.ENVIRON.get("SECRET_KEY", "")
DEBUG = env.bool("DEBUG", default=False)
ALLOWED_HOSTS = [host.strip() for host in env.list("ALLOWED_HOSTS", default=[]) if host.strip()]
if PRODUCTION:
    refuse_unsafe(SECRET_KEY, ALLOWED_HOSTS, DEBUG)
SECRET_KEY = SECRET_KEY or stored_secret(DATA_DIR / "secret_key")
ALLOWED_HOSTS = ALLOWED_HOSTS or ["127.0.0.1", "localhost"]

# Read only by tenants.visitors.visitor_address.
_proxies = env.str("TRUSTED_PROXIES", default="") or "0"
if not _proxies.isdecimal():
    raise SystemExit("TRUSTED_PROXIES must be the number of proxies in front of Girassol, such as 1.")
TRUSTED_PROXIES = int(_proxies)

# An empty value, as a compose file passes for an unset one, must not turn it off.
if env.bool("HTTPS") if env.str("HTTPS", default="") else PRODUCTION:
    # Behind a proxy that ends TLS and sets this header.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = env.int("HSTS_SECONDS", default=365 * 24 * 60 * 60 if PRODUCTION else 0)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = env.bool("HSTS_SUBDOMAINS", default=True)

# Customers' pages send none at all: see proposals.customer.access.
SECURE_REFERRER_POLICY = "same-origin"
_EMPTY_TEXT = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'none'"],
        "script-src": ["'self'"],
        # Plotly adds an empty style element, and fills it through the CSS object model.
        "style-src": ["'self'", _EMPTY_TEXT],
        # Brand colours, the widths of bars and Plotly's labels are computed, so they are style attributes.
        "style-src-attr": ["'unsafe-inline'"],
        "img-src": ["'self'", "data:"],
        "font-src": ["'self'"],
        "connect-src": ["'self'"],
        "form-action": ["'self'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}

AUTH_USER_MODEL = "tenants.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = 2 * 60 * 60
OTP_TOTP_ISSUER = "Girassol"

# By the pair, so that nobody can lock a colleague out from elsewhere, nor one typist a whole office.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "tenants.throttling.attempted_account"
AXES_CLIENT_IP_CALLABLE = "tenants.visitors.visitor_address"
AXES_LOCKOUT_TEMPLATE = "registration/locked_out.html"
