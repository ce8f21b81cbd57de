"""Energy and irradiation: how they arrive, and the daily roll-up."""
