"""Bring a study in from a manifest, and take everything out again."""
