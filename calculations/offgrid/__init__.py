"""The cheapest way to power each of many remote places."""
