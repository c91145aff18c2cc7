"""Retraining: gather a clinic's labels, try for a better model, and change which one serves."""
