"""Fixtures and helpers that tests of every package share."""
