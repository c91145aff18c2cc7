"""What every route shares: errors, pages, limits and the schema."""
