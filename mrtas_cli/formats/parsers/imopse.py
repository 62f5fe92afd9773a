"""iMOPSE multi-skill project files (.def).

A resource is a USV. It can do a task whose skill it has at that level or higher, for salary × duration.
"""

import re

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.limits import MOST_LISTED_OPTIONS, MOST_TASKS, MOST_USVS, refuse_above
from mrtas_cli.formats.values import BadValue, as_amount, quoted
from mrtas_cli.wording.faults import Fault

_HEADING = re.compile(r"^[ \t]*ResourceID\s+Salary", re.IGNORECASE | re.MULTILINE)
_SKILL = r"(Q\d+)\s*:\s*(\d{1,9})\b"
_ROW = re.compile(
    rf"(?P<id>\d+)\s+(?P<amount>\S+)(?P<skills>(?:\s+{_SKILL})*)(?P<after>[\d\s]*)", re.IGNORECASE
)
_COMPARE = "Compare the file with its source."


def is_imopse(text: str) -> bool:
    return bool(_HEADING.search(text, 0, 100_000))


def read_imopse(text: str, source: str) -> Document:
    refuse_above(2 * MOST_TASKS, text.count("\n"), "lines", source)
    usvs, tasks = Listing(), Listing()
    document = Document(source, Entry(usvs=usvs, tasks=tasks))
    staff: list[tuple[str, float, dict[str, int]]] = []
    section, listed = "", 0
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if heading := re.match("(Resource|Task)ID", line, re.IGNORECASE):
            section = heading[1].lower()
        elif line.startswith("="):
            section = ""
        elif section and line:
            try:
                row_id, amount, skills, after = _row(line, section)
            except BadValue as error:
                document.report(Fault(f"the {section} {error.cause}", error.remedy, document.locate(number)))
                continue
            if section == "resource":
                usvs.add(Entry(id=row_id), number)
                staff.append((row_id, amount, skills))
                refuse_above(MOST_USVS, len(usvs), "resources", source)
                continue
            options = [
                Entry(usv=usv, duration=amount, resource=salary * amount)
                for usv, salary, has in staff
                if all(has.get(skill, -1) >= level for skill, level in skills.items())
            ]
            refuse_above(MOST_LISTED_OPTIONS, listed := listed + len(options), "options", source)
            needs = ", ".join(f"{skill} at level {level}" for skill, level in skills.items())
            nobody = BadValue(f"are none: no resource has {needs}", _COMPARE)
            tasks.add(Entry(id=row_id, after=after, options=options or nobody), number)
    for word, rows in (("Tasks", tasks), ("Resources", usvs)):
        stated = re.search(rf"^[ \t]*{word}:\s*(\d{{1,9}})", text, re.IGNORECASE | re.MULTILINE)
        if stated and int(stated[1]) != len(rows) and not document.faults:
            cause = f"{stated[1]} {word.lower()} are announced, but {len(rows)} follow"
            document.report(Fault(cause, _COMPARE, document.locate(text.count("\n", 0, stated.start()) + 1)))
    return document


def _row(line: str, section: str) -> tuple[str, float, dict[str, int], list[str]]:
    """The id, the salary or duration, the skills and the predecessors."""
    if not (row := _ROW.fullmatch(line)) or (section == "resource" and row["after"].strip()):
        raise BadValue(f"cannot be read ({quoted(line)})", "Give an id, a number, and skills such as Q3: 1.")
    skills = {skill.upper(): int(level) for skill, level in re.findall(_SKILL, row["skills"], re.IGNORECASE)}
    return row["id"], as_amount(row["amount"]), skills, row["after"].split()
