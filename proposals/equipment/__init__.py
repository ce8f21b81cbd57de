"""A company's panels, inverters and prices."""
