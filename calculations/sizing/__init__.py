"""Finds the panel count and the inverters."""
