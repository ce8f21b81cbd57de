"""Quotes, clients, equipment and proposals over HTTP."""
