"""Small files in the forms that the reader meets, built in memory."""

import io
import struct
import zipfile

import openpyxl
import pytest

from caengine.reading import Limits, ReadOptions, load, read


@pytest.fixture
def reading():
    """Read text or bytes as the dashboard does."""

    def read_content(content, limits=None, **options):
        data = content.encode() if isinstance(content, str) else content
        return read(load(data, "test", limits or Limits()), ReadOptions(**options))

    return read_content


@pytest.fixture
def xlsx():
    """A workbook from lists of rows by sheet name, with any further cells of the last sheet by address."""

    def build(sheets, merge=(), **cells):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        for address, value in cells.items():
            sheet[address] = value
        for cell_range in merge:
            sheet.merge_cells(cell_range)
        file = io.BytesIO()
        book.save(file)
        return file.getvalue()

    return build


@pytest.fixture
def ods():
    """An OpenDocument spreadsheet whose last row and last cell may be repeated."""

    def cell(value, repeat):
        kind = f'"string"><text:p>{value}</text:p' if isinstance(value, str) else None
        content = kind or f'"float" office:value="{value}"><text:p>{value}</text:p'
        return (
            f'<table:table-cell table:number-columns-repeated="{repeat}" office:value-type={content}>'
            "</table:table-cell>"
        )

    def row(values, down, across):
        cells = "".join(cell(value, 1) for value in values[:-1]) + cell(values[-1], across)
        return f'<table:table-row table:number-rows-repeated="{down}">{cells}</table:table-row>'

    def build(rows, down=1, across=1):
        body = "".join(row(values, 1, 1) for values in rows[:-1]) + row(rows[-1], down, across)
        # Spreadsheet programs pad every sheet to its full size with empty repeats.
        padding = (
            '<table:table-row table:number-rows-repeated="1048000">'
            '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
        )
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
            archive.writestr(
                "content.xml",
                '<office:document-content><office:body><office:spreadsheet><table:table table:name="One">'
                f"{body}{padding}</table:table></office:spreadsheet></office:body></office:document-content>",
            )
        return file.getvalue()

    return build


@pytest.fixture
def xls():
    """An Excel 97 workbook from values by (row, column): BIFF8 records in a compound file."""

    def record(kind, content):
        return struct.pack("<HH", kind, len(content)) + content

    def cell(place, value):
        if isinstance(value, str):
            return record(0x204, struct.pack("<4HB", *place, 0, len(value), 0) + value.encode("latin-1"))
        return record(0x203, struct.pack("<3Hd", *place, 0, value))

    def part(kind, records):
        return record(0x809, struct.pack("<4H2I", 0x600, kind, 0, 0, 0, 0)) + records + record(0xA, b"")

    def entry(name, kind, child, start, size):
        title = (name + "\0").encode("utf-16-le")
        return struct.pack("<64sHBB3i36xiQ", title, len(title), kind, 1, -1, -1, child, start, size)

    def build(cells):
        def workbook(offset):
            return part(0x5, record(0x85, struct.pack("<IHBB", offset, 0, 3, 0) + b"One"))

        sheet = part(0x10, b"".join(cell(*item) for item in cells.items()))
        stream = (workbook(len(workbook(0))) + sheet).ljust(4096, b"\0")
        header = struct.pack(
            "<8s16x5H6x9i",
            b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
            62,
            3,
            0xFFFE,
            9,
            6,
            0,
            1,
            1,
            0,
            4096,
            -2,
            0,
            -2,
            0,
        )
        chains = struct.pack("<10i", -3, -2, *range(3, 10), -2)
        directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
        sectors = (header + bytes(4)).ljust(512, b"\xff") + chains.ljust(512, b"\xff")
        return sectors + directory.ljust(512, b"\0") + stream

    return build
