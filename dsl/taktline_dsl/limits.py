"""The limits on input. docs/limits.md gives the reason for each."""

MAX_FILE_BYTES = 50 * 1024 * 1024
"""Of a table (unpacked, for XLSX), or of a .line file together with those that it uses."""
MAX_FILES = 1_000
MAX_STATEMENTS = 500_000
MAX_STATEMENT_WORDS = 100_000
MAX_NAME_LENGTH = 1_000
MAX_NESTING = 32
"""Of `use`, of templates, of features and of groups, each on its own."""

MAX_OPERATIONS = 5_000
MAX_TOOLS = 100_000
MAX_PARTS = 64
MAX_POSITIONS = 64
MAX_SETUP_RULES = 64
MAX_RESOURCES = 1_000
MAX_SIDES = 8
MAX_KEY_LIMITS = 64
"""Of `max different`, and of `max total`."""
MAX_PRICES = 10_000
MAX_VALUES = 10_000
"""The different values of all keys that `max different` or `cost per` names."""
MAX_BREAKDOWNS = 2_000
MAX_FEATURES = 50_000
MAX_TEMPLATE_WORDS = 1_000_000
"""The words of each template, times the features made from it."""
MAX_LIST_ITEMS = 4_000_000
"""Over all lists, with groups, features and `all with` written out; a setup pair is one item."""

MAX_TABLE_LINES = 1_100_000
"""Of a text table, an .alb or an .IN2 file, empty ones included."""
MAX_TABLE_LINE_LENGTH = 200_000
MAX_TABLE_ROWS = 15_000
MAX_SHEETS = 250
MAX_WORKBOOK_CELLS = 30_000_000
"""Empty ones included."""
MAX_MATRIX_CELLS = 1_000_000

MAX_DECIMALS = 18
MAX_TICKS = 10**12
MAX_TAKT_DENOMINATOR = 10**9
MAX_MONEY_UNITS = 10**12
MAX_TOTAL_UNITS = 10**12
"""For a value that `max total` adds up."""
MAX_WEIGHTED_TICKS = 10**16
"""The operations times the largest time, times the whole numbers that shares, a peak and a speed stand for."""
MAX_COUNT = 10**9
"""For sizes, station numbers and the `max` statements."""
MAX_MACHINES_PER_STATION = 1_000
MAX_WORKERS_PER_STATION = 16

MAX_ERRORS = 30
MAX_WARNINGS_OF_A_KIND = 10


def too_many(what: str, limit: int) -> str:
    return f"there are more {what} than the limit of {limit:,}"
