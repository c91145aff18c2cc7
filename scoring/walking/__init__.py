"""Segmental angular momentum in walking, from sensors on the wrists, ankles and neck."""
