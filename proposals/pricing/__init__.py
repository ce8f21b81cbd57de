"""How a company prices: costs, margin, extras, discounts and their approval."""
