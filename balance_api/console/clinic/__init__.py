"""The pages of a clinic's admin. Each module registers its own."""
