"""The site's settings. Everything that an operator chooses comes from the environment."""

from __future__ import annotations

import os
import ssl
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from config import environment
from tables.limits import LIMITS

DEMO = environment.flag("LANDLEDGER_DEMO")
DATA_DIR = environment.data_dir()
DEBUG = environment.flag("LANDLEDGER_DEBUG")
SECRET_KEY = environment.text("LANDLEDGER_SECRET_KEY") or environment.kept_secret(
    DATA_DIR / "secret-key"
)

# Addresses. An https address means that a proxy in front ends TLS and sets X-Forwarded-Proto.

SITE_URL = environment.url("LANDLEDGER_URL", "https", "http").rstrip("/")
_site = urlsplit(SITE_URL)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.items("LANDLEDGER_ALLOWED_HOSTS")]
if _site.hostname:
    ALLOWED_HOSTS.append(_site.hostname)
    CSRF_TRUSTED_ORIGINS = [f"{_site.scheme}://{_site.netloc}"]
BEHIND_TLS_PROXY = _site.scheme == "https"
if BEHIND_TLS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

CONTENT_SECURITY_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)

# Applications

ROOT_URLCONF = "config.urls"
INSTALLED_APPS = [
    "frontend",  # first, so that its templates replace allauth's
    "submissions",
    "submissions.adjustments",
    "submissions.carrying",
    "submissions.comparisons",
    "submissions.findings",
    "submissions.notifications",
    "submissions.people",
    "submissions.preferences",
    "submissions.questions",
    "submissions.workflow",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "config.middleware.short_timeouts",
    "config.middleware.health_check",
    "django.middleware.security.SecurityMiddleware",
    "config.middleware.content_security_policy",
    "frontend.static_files.StaticFilesMiddleware",
    "config.middleware.never_cache_pages",
    "config.middleware.submit_forms_once",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "submissions.demo.context",
            ]
        },
    }
]
LANGUAGE_CODE = "en"
TIME_ZONE = "UTC"

# Files. Static files are served from the installed packages, so nothing has to be collected.

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0  # where an address has no digest, browsers must ask about changes
MEDIA_ROOT = DATA_DIR / "files"  # never served directly
STORAGES = {
    "default": {"BACKEND": "config.files.DurableStorage"},
    "staticfiles": {"BACKEND": "frontend.static_files.VersionedStorage"},
}
DATA_UPLOAD_MAX_MEMORY_SIZE = LIMITS.request_bytes
DATA_UPLOAD_MAX_NUMBER_FILES = 500

# Database. The demo ignores the operator's servers, so it can never touch real data.

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_database_url = "" if DEMO else environment.url("DATABASE_URL", "postgres", "postgresql", "sqlite")
_database: dict[str, Any] = (
    dict(dj_database_url.parse(_database_url, conn_max_age=600, conn_health_checks=True))
    if _database_url
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "landledger.sqlite3"}
)
if _database["ENGINE"].endswith("sqlite3"):
    _database["CONN_MAX_AGE"] = None
    _database["OPTIONS"] = {
        # A writer takes the lock at BEGIN and waits its turn, where a late upgrade would fail.
        "transaction_mode": "IMMEDIATE",
        # FULL: a write that was acknowledged survives a power cut.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    _database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
DATABASES = {"default": _database}
LOCK_WAIT_SECONDS = environment.whole_number("LANDLEDGER_LOCK_WAIT_SECONDS", 3)
# In the database, so that all web processes share one count of failed sign-ins.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

# Jobs

_broker_url = (
    ""
    if DEMO
    else environment.url("CELERY_BROKER_URL", "redis", "rediss", "redis+socket", "memory")
)
_broker_scheme = urlsplit(_broker_url).scheme
EMBEDDED_WORKER = _broker_scheme in ("", "memory")
if EMBEDDED_WORKER:
    os.environ.pop("CELERY_BROKER_URL", None)  # Celery would prefer it to any setting
CELERY_BROKER_URL = "memory://localhost" if EMBEDDED_WORKER else _broker_url  # it warns of no host
if _broker_scheme == "rediss":
    # Celery alone would take any certificate. With options in the URL, such as ssl_ca_certs, it
    # passes those on in place of this, and the Redis client verifies by its own default.
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": ssl.CERT_REQUIRED}
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, float] = (
    {"polling_interval": 0.05}
    if EMBEDDED_WORKER
    # A request must not wait for a broker that is down: the job is woken again later.
    else {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 5}
)
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 250_000  # kB: a process is renewed after a large import
CELERY_WORKER_PREFETCH_MULTIPLIER = 0 if EMBEDDED_WORKER else 1
JOB_LEASE_SECONDS = environment.whole_number("LANDLEDGER_JOB_LEASE_SECONDS", 20)
JOB_KEEP_DAYS = environment.whole_number("LANDLEDGER_JOB_KEEP_DAYS", 7)

# People

AUTH_USER_MODEL = "submissions.User"
AUTHENTICATION_BACKENDS = [
    "submissions.people.authentication.PasswordBackend",
    "allauth.account.auth_backends.AuthenticationBackend",  # sessions begun in 0.1.0 name this one
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "/accounts/login/"
LOGIN_REDIRECT_URL = "/"
ACCOUNT_ADAPTER = (
    "submissions.demo.landing.DemoAccountAdapter"
    if DEMO
    else "submissions.people.authentication.AccountAdapter"
)
ACCOUNT_LOGIN_METHODS = {"username"}
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_LOGOUT_REDIRECT_URL = LOGIN_URL
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Landledger"
MFA_TOTP_TOLERANCE = 1

# Mail is optional. Without a host nothing is sent.

EMAIL_HOST = "" if DEMO else environment.text("LANDLEDGER_SMTP_HOST")
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"
EMAIL_PORT = environment.whole_number("LANDLEDGER_SMTP_PORT", 587)
EMAIL_HOST_USER = environment.text("LANDLEDGER_SMTP_USER")
EMAIL_HOST_PASSWORD = environment.text("LANDLEDGER_SMTP_PASSWORD")
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = not EMAIL_USE_SSL and not environment.flag("LANDLEDGER_SMTP_PLAIN")
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.text("LANDLEDGER_MAIL_FROM", "landledger@localhost")

# REST

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "submissions.people.authentication.BearerAuthentication",
        "submissions.people.authentication.BrowserAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["submissions.api.formats.ExactJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "submissions.api.schema.Schema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "submissions.api.errors.answer_error",
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Landledger",
    "DESCRIPTION": "Prepare, submit and review the land-use tables of a greenhouse gas inventory.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "COMPONENT_SPLIT_PATCH": False,
    "POSTPROCESSING_HOOKS": [],  # choices stay inline, so that they need no invented names
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": False, "validatorUrl": None},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {
        "handlers": ["stderr"],
        "level": environment.choice("LANDLEDGER_LOG_LEVEL", "WARNING", "DEBUG", "INFO", "ERROR"),
    },
    "loggers": {
        "django": {"handlers": [], "level": "NOTSET"},
        "django.request": {"level": "ERROR"},  # a refusal is an answer, not an event
        "waitress.queue": {"level": "ERROR"},
    },
}
