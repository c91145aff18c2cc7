"""Studies as manifests, and the examples that models learn from."""
