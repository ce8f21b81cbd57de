"""The proposal as a PDF."""

from proposals.pdf.document import render_proposal

__all__ = ["render_proposal"]
