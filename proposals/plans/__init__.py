"""Reusable ways to pay, such as a bank's loan."""
