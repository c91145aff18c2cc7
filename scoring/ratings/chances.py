"""A model's probability, as people read it."""


def chance_text(probability: float) -> str:
    """In whole percent. Rounding never turns it into a certainty."""
    text = f"{probability:.0%}"
    return {"0%": "<1%", "100%": ">99%"}.get(text, text)
