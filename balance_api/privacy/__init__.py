"""The export and the erasure of everything about one participant."""
