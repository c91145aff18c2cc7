"""Events, the feed of changes that lists them, and their delivery to a clinic's own servers."""
