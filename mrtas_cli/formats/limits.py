"""How large an input may be. The limits keep reading, and refusing, within 2 GB of memory."""

from mrtas_cli.wording.faults import Fault, InputError

MEGABYTE = 10**6

MOST_FILE_BYTES = 50 * MEGABYTE
# The files of a run, other than its scenario.
MOST_RUN_FILE_BYTES = 500 * MEGABYTE
MOST_UNPACKED_BYTES = 400 * MEGABYTE
MOST_CELLS = 2_000_000
# The numbers of a sheet, each counted once for every conditional number format that covers it.
MOST_CONDITIONAL_CELLS = MOST_CELLS
MOST_TABLES = 1_000
# Rows of a CSV file, and items of one YAML list; a little more than a sheet has rows.
MOST_ROWS = 1_100_000
# Keys and values of a YAML or JSON file, with aliases expanded; numbers of a benchmark file.
MOST_VALUES = 8_000_000
MOST_NESTING = 20

MOST_TASKS = 50_000
MOST_USVS = 1_000
MOST_HAVENS = 1_000
MOST_TEAM = 100
# Of all tasks with boarding together, since a chromosome has a gene for each of them.
MOST_CROWD_PERSONS = 20_000
# Of all search patterns, tows and surveys together. `mission.patterns` has the limit for one.
MOST_TRACK_POINTS = 500_000
MOST_EDGES = 1_000_000
MOST_LISTED_OPTIONS = 1_000_000
# With a type counted once for each of its boats.
MOST_SWITCHING_TIMES = MOST_ROWS
# The USVs that may fill the roles of teams. The equal roles of one team count once.
MOST_CANDIDATES = MOST_VALUES
# Tasks that are matched by capability, times USVs.
MOST_MATCHES = 5_000_000
MOST_FAULTS = 1_000


def refuse_above(limit: int, count: int, what: str, where: str, remedy: str = "Split the mission.") -> None:
    if count > limit:
        raise InputError(Fault(f"too many {what}: the limit is {limit:,}", remedy, where))
