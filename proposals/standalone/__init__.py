"""Off-grid proposals: what they need beyond, or in place of, the parts that every proposal shares."""
