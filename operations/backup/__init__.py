"""The database and its files in one archive, whatever the database and the storage. See docs/backup.md."""
