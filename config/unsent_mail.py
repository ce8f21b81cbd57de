import logging
from collections.abc import Sequence

from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend

logger = logging.getLogger(__name__)


class EmailBackend(BaseEmailBackend):
    """For production without EMAIL_URL, where Django's console backend would print links into the logs."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        logger.warning("%s e-mail(s) not sent: EMAIL_URL is not set.", len(email_messages))
        return 0
