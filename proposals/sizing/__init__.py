"""Trying every panel count for a proposal, and adopting one."""
