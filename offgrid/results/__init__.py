"""A result as people see it, on pages and in the PDF."""
