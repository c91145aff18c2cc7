"""The `evaluate` command. It needs no database."""
