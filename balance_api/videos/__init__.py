"""The optional video of a repetition."""
