"""Up to three systems in one proposal, and copies of a proposal."""
