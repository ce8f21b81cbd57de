"""The builder's forms, one for each part of the quote document."""
