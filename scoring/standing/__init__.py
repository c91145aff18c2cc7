"""Standing balance: sway, its measures and quality, and the models that rate it."""
