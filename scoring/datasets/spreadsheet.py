"""Keep text as text when a CSV is opened in a spreadsheet, and get it back unchanged."""

import re

# Leading apostrophes are matched too, so that escaping can always be undone.
_LIKE_A_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def escape_cell(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and _LIKE_A_FORMULA.match(value) else value


def unescape_cell(text: str) -> str:
    return text[1:] if text.startswith("'") and _LIKE_A_FORMULA.match(text) else text
