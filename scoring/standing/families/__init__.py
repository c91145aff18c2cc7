"""The families that rate one standing repetition."""
