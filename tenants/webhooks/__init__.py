"""Tells a company's own systems what happened."""

from tenants.webhooks.delivery import emit
from tenants.webhooks.events import register_event

__all__ = ["emit", "register_event"]
