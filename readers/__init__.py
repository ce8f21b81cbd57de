"""Bytes in, typed values out. No ORM and no Django."""
