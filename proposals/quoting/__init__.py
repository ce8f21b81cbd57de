"""Completes a document from the catalogues and runs the engine on it."""
