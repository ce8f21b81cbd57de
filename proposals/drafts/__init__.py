"""Proposals while they can still change."""
