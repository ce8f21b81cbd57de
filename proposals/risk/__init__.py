"""A proposal's risk, worked out in the background."""
