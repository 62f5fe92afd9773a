"""The zip file of XML parts that a workbook is, read within the limits."""

import posixpath
import zipfile
from collections.abc import Callable
from urllib.parse import unquote
from xml.parsers import expat

from mrtas_cli.formats.limits import MEGABYTE, MOST_CELLS, MOST_NESTING, MOST_UNPACKED_BYTES, refuse_above

Attributes = dict[str, str]


class Package:
    def __init__(self, archive: zipfile.ZipFile, source: str) -> None:
        self.archive, self.source = archive, source
        # The names of parts are the same in any letter case.
        self.parts = {name.replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()}
        self._cells = self._tags = 0
        unpacked = sum(member.file_size for member in archive.infolist())
        remedy = "Copy the tables into a new workbook."
        refuse_above(MOST_UNPACKED_BYTES, unpacked, "bytes in the unpacked workbook", source, remedy)

    def count_cells(self, more: int) -> None:
        self._cells += more
        refuse_above(MOST_CELLS, self._cells, "filled cells", self.source)

    def links(self, owner: str) -> dict[str, dict[str, str]]:
        """The parts that `owner` links to, by kind and link id."""
        folder, name = posixpath.split(owner)
        parts: dict[str, dict[str, str]] = {}
        for _, attributes in self.elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship"):
            target = posixpath.normpath(posixpath.join(folder, attributes["Target"])).lstrip("/")
            parts.setdefault(posixpath.basename(attributes["Type"]), {})[attributes["Id"]] = target
        return parts

    def elements(self, part: str, *tags: str) -> list[tuple[str, Attributes]]:
        """The elements of these tags, in the order in which they close."""
        found: list[tuple[str, Attributes]] = []

        def on_element(tag: str, attributes: Attributes, text: str) -> None:
            if tag in tags:
                found.append((tag, attributes))
                refuse_above(MOST_CELLS // 10, len(found), "sheets or styles", self.source)

        self.parse(part, on_element)
        return found

    def parse(self, part: str, on_element: Callable[[str, Attributes, str], None]) -> None:
        """Calls `on_element(tag, attributes, text)` as each element closes. Tags come without a prefix."""
        opened: list[Attributes] = []
        text: list[str] = []

        def on_start(tag: str, attributes: Attributes) -> None:
            opened.append(attributes)
            text.clear()

        def on_end(tag: str) -> None:
            on_element(tag.rpartition(":")[2], opened.pop(), "".join(text))
            text.clear()

        def on_doctype(*_: object) -> None:
            raise ValueError("a workbook declares no entities")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text.append, on_doctype
        chunks = self._chunks(part)[::-1]
        while chunks:
            parser.Parse(chunks.pop(), not chunks)
            refuse_above(MOST_NESTING, len(opened), "levels of nesting", self.source, "Save it again.")
            refuse_above(MEGABYTE, sum(map(len, text)), "characters in one cell", self.source, "Shorten it.")

    def _chunks(self, part: str) -> list[bytes]:
        """The part in pieces. All are counted before any is parsed, so that a refusal comes quickly."""
        chunks = []
        with self.archive.open(self.parts.get(part.lower()) or self.parts[unquote(part).lower()]) as stream:
            while chunk := stream.read(MEGABYTE // 4):
                chunk = _without_empty_rows(chunk)
                # A filled cell has a value or inline text, and may have a formula as well or instead.
                self.count_cells(max(chunk.count(b"</v>") + chunk.count(b"</is>"), chunk.count(b"</f>")))
                self._tags += chunk.count(b"<")
                refuse_above(12 * MOST_CELLS, self._tags, "XML tags in the workbook", self.source)
                chunks.append(chunk)
        return chunks


def _without_empty_rows(chunk: bytes) -> bytes:
    """Formatting can fill a million rows. Cutting them out as bytes is far faster than parsing them."""
    first, last = chunk.find(b'<row r="'), chunk.rfind(b'<row r="')
    if first < last and not any(mark in chunk for mark in (b"<v", b"<is", b"<f")):
        return chunk[:first] + chunk[last:]
    return chunk
