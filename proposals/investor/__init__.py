"""The investor's side of a proposal. All of it is confidential."""
