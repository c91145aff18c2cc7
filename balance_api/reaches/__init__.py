"""The Y-Balance Test of a session, worked out from its repetitions. It stores nothing."""
