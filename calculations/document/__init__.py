"""The quote document. Billing rules and offers declare their own keys, beside their formulas."""
