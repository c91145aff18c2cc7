"""The Y-Balance Test: how far a person reaches with one foot, from a sensor on the lower back."""
