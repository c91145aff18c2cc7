"""Participants, sessions, sets and repetitions, with their files and results."""
