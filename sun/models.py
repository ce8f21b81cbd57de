from django.db import models

from tenants.models import TenantModel


class FetchedSun(models.Model):
    """A provider's year for one cell of the map. Public data, shared by all companies."""

    cell = models.CharField(max_length=20, unique=True)
    weather = models.JSONField()
    fetched_at = models.DateTimeField(auto_now=True)
    # Set when a better provider was down, so that one bad minute does not decide for good.
    improve_after = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.cell


class Outage(models.Model):
    """A provider that did not answer, and is left alone for a while."""

    provider = models.CharField(max_length=20, unique=True)
    until = models.DateTimeField()

    def __str__(self) -> str:
        return self.provider


class Atlas(TenantModel):
    """A company's own copy of INPE's atlas."""

    file_name = models.CharField(max_length=200)
    points = models.PositiveIntegerField()
    imported_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["company"], name="one_atlas_per_company")]

    def __str__(self) -> str:
        return self.file_name


class AtlasTile(TenantModel):
    """The atlas's points in one square degree: the national grid is some 850 rows instead of 72,000."""

    atlas = models.ForeignKey(Atlas, models.CASCADE, related_name="+")
    south = models.SmallIntegerField()
    west = models.SmallIntegerField()
    # Each is [latitude, longitude, name, twelve means in kWh/m² a day].
    points = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["company", "south", "west"], name="one_atlas_tile")]

    def __str__(self) -> str:
        return f"{self.south}, {self.west}"
