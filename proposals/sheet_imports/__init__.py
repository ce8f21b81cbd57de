"""What the imports of clients and of equipment share: a preview, then all rows or none."""
