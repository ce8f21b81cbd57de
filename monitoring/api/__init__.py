"""Plants, readings and alerts over the API."""
