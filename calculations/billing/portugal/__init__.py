"""Self-consumption in Portugal: netted every quarter hour, with nothing carried over."""
