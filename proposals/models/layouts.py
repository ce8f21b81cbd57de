from django.db import models

from tenants.models import TenantModel


class CoverPhoto(TenantModel):
    """Never changed. Snapshots name it by its id, so it outlives its place in the layout."""

    digest = models.CharField(max_length=64)
    jpeg = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["company", "digest"], name="cover_photo_stored_once")]

    def __str__(self) -> str:
        return self.digest


class PdfLayout(TenantModel):
    """How a company arranges and words its proposals' PDF. Sections are named by their keys."""

    order = models.JSONField(default=list)
    hidden = models.JSONField(default=list)
    wording = models.JSONField(default=dict)
    """By language, then by section: a `title` and an `intro`."""
    photo = models.ForeignKey(CoverPhoto, models.RESTRICT, null=True, blank=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["company"], name="one_pdf_layout_per_company")]

    def __str__(self) -> str:
        return str(self.company)
