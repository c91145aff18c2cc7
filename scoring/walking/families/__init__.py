"""Model families that turn the five aligned sensors into the 15 series."""
