from django.db import models


class SignUpAttempt(models.Model):
    """Counted for the rate limit, and deleted once it no longer counts."""

    source = models.CharField(max_length=64)
    """A keyed hash of the network address."""
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return str(self.at)
