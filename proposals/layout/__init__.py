"""A company's own order, wording and cover photo for its PDFs."""
