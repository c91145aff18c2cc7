"""How a person changes over weeks, and which exercise might come next."""
