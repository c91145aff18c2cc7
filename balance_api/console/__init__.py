"""The admin: the pages where therapists and a clinic's admin work."""
