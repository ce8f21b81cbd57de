"""The page on which a rep builds a quote."""
