"""The lowest layer: how we use the database, the storage, the cache and the broker."""
