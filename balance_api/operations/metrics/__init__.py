"""/metrics. Totals live in the database, so any web process answers for the whole service."""
