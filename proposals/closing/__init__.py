"""From a sent link to a signed deal: delivery, what the customer does, and the contract."""
