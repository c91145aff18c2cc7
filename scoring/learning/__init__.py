"""Splits, metrics, the fit loop and model artifacts, shared by every task."""
