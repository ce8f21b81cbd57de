"""Where proposals stand, and what the team has sold."""
