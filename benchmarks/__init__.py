"""Programs that rebuild the figures in the docs."""
