"""The therapist's pages. Each module registers its own."""
