from django.db import models


class ShippedRow(models.Model):
    """A row of the data files that was offered once. It never is again, so edits and deletions stand."""

    key = models.CharField(max_length=200, unique=True)

    def __str__(self) -> str:
        return self.key
