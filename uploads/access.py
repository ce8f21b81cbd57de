"""Who may see which kind. A load curve is a client's private data, so technicians get production only."""

from django.db.models import QuerySet

from tenants.access import Access, Permission
from uploads.models import Kind, Upload

PERMISSIONS = {
    Kind.LOAD: (Permission.SELL,),
    Kind.PRODUCTION: (Permission.SELL, Permission.MONITOR),
    Kind.WEATHER: (Permission.SELL,),
}


def allowed_kinds(access: Access) -> list[Kind]:
    return [kind for kind, permissions in PERMISSIONS.items() if any(map(access.can, permissions))]


def visible_uploads(access: Access) -> QuerySet[Upload]:
    return Upload.objects.filter(kind__in=allowed_kinds(access)).defer("parsed")
