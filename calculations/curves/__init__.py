"""A year in quarter hours: load curves, profiles, and their overlap with production."""
