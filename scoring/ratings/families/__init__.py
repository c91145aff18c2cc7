"""Families that rate from any table of features."""
