from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext_lazy as _


class TenantsConfig(AppConfig):
    name = "tenants"
    verbose_name = _("Companies and people")

    def ready(self) -> None:
        # The web process needs the handlers as well: it runs them inline and checks their permissions.
        import_module("tenants.jobs")
        autodiscover_modules("tasks")
