"""Leads a new company to its first proposal."""
