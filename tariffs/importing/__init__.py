"""Tariffs in from files and out to spreadsheets: read, plan, review, apply."""
