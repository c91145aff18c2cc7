"""The 1-5 scale: consensus, agreement, and models that give a rating."""
