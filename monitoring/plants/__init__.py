"""Plants and their frozen forecasts."""
