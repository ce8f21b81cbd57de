from importlib import import_module

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext_lazy as _


class TenantsConfig(AppConfig):
    name = "tenants"
    verbose_name = _("Companies and people")

    def ready(self) -> None:
        # The web process needs the handlers as well: it runs them inline and checks their permissions.
        import_module("tenants.jobs")
        autodiscover_modules("tasks")

        import_module("tenants.audit.own_models")
        autodiscover_modules("audit")
        import_module("tenants.audit.watching").watch_tracked_models()
        user_logged_in.connect(import_module("tenants.two_factor.gate").password_accepted)
