"""A company's clients and their sites."""
