"""A company's catalogue of equipment, and its price bands."""
