"""Model versions, and which one serves each clinic and task."""
