"""Clinics, their members and tokens, and who may see and do what."""
