"""Checking our tariff against a customer's real bill."""
