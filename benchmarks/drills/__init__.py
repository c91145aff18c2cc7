"""Fault drills: uploads keep coming while one part of the service after another is broken."""
