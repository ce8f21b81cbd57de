"""Each app lists its routes in three groups: public, inside a company, and the API."""

from django.contrib import admin
from django.urls import include, path

from monitoring import urls as monitoring
from offgrid import urls as offgrid
from proposals import urls as proposals
from sun import urls as sun
from tariffs import urls as tariffs
from tenants import urls as tenants
from uploads import urls as uploads

urlpatterns = [
    path("admin/", admin.site.urls),
    path("i18n/", include("django.conf.urls.i18n")),
]
for app in (tenants, tariffs, uploads, sun, proposals, offgrid, monitoring):
    urlpatterns += [
        path("", include(app.public_patterns)),
        path("c/<slug:company_slug>/", include(app.company_patterns)),
        path("api/v1/", include(app.api_patterns)),
    ]
