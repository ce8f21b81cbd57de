from tariffs.admin import distributors, tables

__all__ = ["distributors", "tables"]
