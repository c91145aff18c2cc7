"""How much input is read. Each limit is well above real use, and is checked before the work."""

from scoring.findings import UnusableRecording

MAX_BYTES = 32 * 2**20  # as sent, and again as text once unpacked
MAX_UNPACKED_BYTES = 64 * 2**20
MAX_JSON_BYTES = 24 * 2**20  # parsed JSON takes many times its size
MAX_MEMBERS = 500  # files, members of archives, and the tables in them
MAX_NESTED_ARCHIVES = 3
MAX_ROWS = 400_000
MAX_COLUMNS = 1_000
MAX_ROW_LENGTH = 100_000
MAX_WORKBOOK_CELLS = 1_500_000
MAX_JSON_TOKENS = 4_000_000
MAX_JSON_VALUES = 1_200_000
MAX_JSON_DEPTH = 32
MAX_SENSORS = 64
MAX_DURATION_S = 3_600.0
MAX_GRID_SAMPLES = 450_000


def too_large(what: str, limit: int, unit: str) -> UnusableRecording:
    return UnusableRecording(
        "too_large",
        f"{what} has more than {limit:,} {unit}, which is the limit. "
        "Export one repetition, with only the motion sensors.",
    )
