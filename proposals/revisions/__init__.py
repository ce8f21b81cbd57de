"""Sending: a revision is a frozen copy of a proposal."""
