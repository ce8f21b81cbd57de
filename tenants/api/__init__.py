from tenants.api.base import ApiRequest, CompanyApiMixin, CompanyApiView, StrictModelSerializer
from tenants.api.errors import ErrorsSerializer

__all__ = ["ApiRequest", "CompanyApiMixin", "CompanyApiView", "ErrorsSerializer", "StrictModelSerializer"]
