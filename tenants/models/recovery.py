from django.db import models

from tenants.models.user import User


class RecoveryCode(models.Model):
    """Stands in for the authenticator app once, and is deleted when used."""

    user = models.ForeignKey(User, models.CASCADE, related_name="recovery_codes")
    code_hash = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"{self.user_id} #{self.pk}"
