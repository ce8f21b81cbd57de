"""A running plant against its proposal: levels, the money forecast again, and verified savings."""
