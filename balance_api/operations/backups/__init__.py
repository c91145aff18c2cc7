"""Backups in one format for both modes, so that a restore can also move between them."""
