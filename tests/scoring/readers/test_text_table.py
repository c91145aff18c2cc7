from datetime import date, datetime

import pytest

from scoring.inputs import SourceFile
from scoring.readers.text_table import BadTable, read_text_table
from tests.scoring.readers.motion import xls, xlsx

TEXT = (
    "file,participant,recorded_at,reach_cm\n"
    "a.csv,Zoë,2026-03-04 10:15,61.5\n"
    "b.csv,007,2026-03-25 16:15,\n"
)
MOMENTS = [datetime.fromisoformat(text) for text in ("2026-03-04 10:15", "2026-03-25 16:15")]
CELLS = [
    ["Clinic list"],
    ["File", "Participant", "Recorded At", "Reach (cm)"],
    ["a.csv", "Zoë", MOMENTS[0], 61.5],
    ["b.csv", "007", MOMENTS[1]],
]


def read(content):
    content = content.encode() if isinstance(content, str) else content
    return read_text_table(SourceFile("list.csv", content), ["file", "participant"])


def column(*cells):
    return read("file;participant;value\n" + "".join(f"a;b;{cell}\n" for cell in cells))


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace(",", "\t").encode("utf-16"),
        TEXT.encode("cp1252"),
        TEXT.replace(",", ";").replace("61.5", "61,5"),
        TEXT.replace("\n", "\r"),
        TEXT.replace(",", " , ").replace("recorded_at", "Recorded At").replace("ë", "e\u0308"),
        "sep=,\nOur trials, March\n\n" + TEXT.replace("\n", ",\n,,,\n"),
        TEXT.replace("2026-03-04", "04/03/2026").replace("2026-03-25", "25/03/2026"),
        TEXT.replace("2026-03-04", "3/4/26").replace("2026-03-25 16:15", "3/25/26 4:15 PM"),
        xlsx({"Notes": [["Nothing", "here"]], "List": CELLS}),
        xls({"List": [[str(cell) for cell in row] for row in CELLS]}),
    ],
    ids=range(11),
)
def test_a_manifest_reads_the_same_however_it_was_saved(content):
    table = read(content)
    assert [row.cells["participant"] for row in table.rows] == ["Zoë", "007"]
    assert [table.moment(row, "recorded_at") for row in table.rows] == MOMENTS
    assert [table.number(row, "reach_cm") for row in table.rows] == [61.5, None]


def test_rows_keep_the_numbers_that_a_spreadsheet_shows():
    table = read('Title\n\nfile,participant\na,"two\nlines"\n\nb,c\n')
    assert [row.number for row in table.rows] == [4, 6]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("4 Mar 2026", date(2026, 3, 4)),
        ("Wednesday, March 4th, 2026", date(2026, 3, 4)),
        ("04.03.2026", date(2026, 3, 4)),
        ("2026/3/4", date(2026, 3, 4)),
        ("20260304", date(2026, 3, 4)),
        ("46085", date(2026, 3, 4)),
        ("46085,5", datetime.fromisoformat("2026-03-04 12:00")),
        ("2026-03-04T10:15:00.5Z", datetime.fromisoformat("2026-03-04 10:15:00.5+00:00")),
        ("04-Mar-26 12:05 am -0500", datetime.fromisoformat("2026-03-04 00:05-05:00")),
    ],
)
def test_a_date_is_read_in_any_clear_spelling(cell, expected):
    table = column(cell)
    assert table.moment(table.rows[0], "value") == expected


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["03/04/2026"], "day or the month first"),
        (["03/04/2026", "25/03/2026", "03/25/2026"], "day or the month first"),
        (["25/03/26"], "day or the year first"),
        (["2026-02-30"], "exists"),
        (["soon"], "not a date"),
    ],
)
def test_an_unclear_date_gets_a_message(cells, words):
    table = column(*cells)
    with pytest.raises(BadTable, match=f"Row 2, column value: '{cells[0]}' .*{words}"):
        table.moment(table.rows[0], "value")


def test_other_cells_settle_whether_a_comma_groups_thousands():
    for other, expected in (("2,5", 1.234), ("2.5", 1234)):
        table = column("1,234", other)
        assert table.number(table.rows[0], "value") == expected
    table = column("1,234")
    with pytest.raises(BadTable, match="decimals or thousands"):
        table.number(table.rows[0], "value")


def test_another_code_page_is_never_read_as_western():
    names = "Иванова Мария", "Петров Сергей", "Смирнова Елена", "Кузнецов Андрей"
    table = read("\n".join(["file,participant", *(f"a,{name}" for name in names)]).encode("cp1251"))
    assert tuple(row.cells["participant"] for row in table.rows) == names
    assert "cp1251" in table.notes[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("file,who\na,b\n", "no column named participant"),
        ("file,participant,File\n", "two columns named file"),
        ("file,participant\na,Smith, J\n", "Row 2 has 3 cells"),
        ('file,participant\na,"Smith\nb,Jones\n', "Row 2 has a quote"),
    ],
)
def test_a_table_that_cannot_be_used_says_why(content, words):
    with pytest.raises(BadTable, match=words):
        read(content)
