"""Storage, cache and broker backends, named in the settings."""
