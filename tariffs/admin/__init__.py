"""The same pages serve platform staff (`admin.site`) and each company's editors (`company_site`)."""

from tariffs.admin import distributors, tables, tariffs

__all__ = ["distributors", "tables", "tariffs"]
