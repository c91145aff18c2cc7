"""One recording, saved in the ways that people and spreadsheets save it."""

import gzip
from datetime import datetime, timedelta

import pytest

from tests.scoring.readers.motion import (
    PLAIN,
    assert_is_the_sway,
    cells_of,
    even,
    plain,
    read,
    refusal,
    xls,
    xlsx,
    zipped,
)

TEXT = plain()
HEADER, *ROWS = TEXT.splitlines()
WORDS = (
    "Time (s),Acc X (m/s²),Acc Y (m/s²),Acc Z (m/s²),Gyro X (rad/s),Gyro Y (rad/s),Gyro Z (rad/s)"
)
MOMENTS = [datetime.fromisoformat("2026-03-04 12:59:55") + timedelta(seconds=at) for at in even()]


def each_line(change):
    return "\n".join(change(line) for line in TEXT.splitlines()) + "\n"


def with_dates(spelling):
    rows = (
        f"{at:{spelling}},{row.partition(',')[2]}" for at, row in zip(MOMENTS, ROWS, strict=True)
    )
    return "\n".join([HEADER.replace("time_s", "Timestamp"), *rows])


def workbook_with_dates():
    header, *rows = cells_of(TEXT)
    dated = ([at, *row[1:]] for at, row in zip(MOMENTS, rows, strict=True))
    return xlsx({"Notes": [["Trial 3"]], "Data": [["Balance"], [], ["Time", *header[1:]], *dated]})


SPELLINGS = {
    "bom": lambda: TEXT.encode("utf-8-sig"),
    "utf-16": lambda: TEXT.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": lambda: TEXT.encode("utf-16-be"),
    "windows": lambda: plain(header=WORDS).encode("cp1252"),
    "decimal commas": lambda: TEXT.replace(",", ";").replace(".", ","),
    "quoted decimal commas": lambda: each_line(
        lambda line: '"' + line.replace(",", '","').replace(".", ",") + '"'
    ),
    "unicode minus": lambda: TEXT.replace("-", "\u2212"),
    "upper case": TEXT.upper,
    "spaces": lambda: TEXT.replace(",", " , ").replace("_", " "),
    "separated by spaces": lambda: "# " + plain(header=WORDS).replace(",", "   "),
    "reversed columns": lambda: each_line(lambda line: ",".join(line.split(",")[::-1])),
    "extra columns": lambda: each_line(lambda line: f'note,"a, b",{line},'),
    "titles": lambda: "Balance trial, 2026\nAge,71,Height,1.6\n\n" + TEXT,
    "numbers in the banner": lambda: "Mass,Age,Height,Leg\n70,71,1.6,0.8\n69,70,1.6,0.8\n" + TEXT,
    "points for thousands": lambda: "\n".join(
        [HEADER.replace("time_s", "time_ms").replace(",", ";")]
        + [
            f"{20 * at:_};{row.partition(',')[2].replace(',', ';').replace('.', ',')}".replace(
                "_", "."
            )
            for at, row in enumerate(ROWS)
        ]
    ),
    "units row": lambda: plain(header="t,ax,ay,az,gx,gy,gz\ns" + ",m/s2" * 3 + ",rad/s" * 3),
    "empty rows": lambda: "\n\n" + TEXT.replace("\n", "\n,,,,,,\n \n"),
    "crlf": lambda: TEXT.replace("\n", "\r\n"),
    "cr": lambda: TEXT.replace("\n", "\r"),
    "totals": lambda: TEXT + "Total,1,2,3,4,5,6\nMean,1,2,3,4,5,6\n",
    "header again": lambda: "\n".join([HEADER, *ROWS[:99], PLAIN, "# paused", *ROWS[99:]]),
    "newest first": lambda: "\n".join([HEADER, *ROWS[::-1]]),
    "iso dates": lambda: with_dates("%Y-%m-%dT%H:%M:%S.%f+01:00"),
    "day first": lambda: with_dates("%d.%m.%Y %H:%M:%S.%f"),
    "twelve hours": lambda: with_dates("%m/%d/%Y %I:%M:%S.%f %p"),
    "month name": lambda: with_dates("%d %b %Y %H:%M:%S.%f"),
    "whole seconds": lambda: with_dates("%d/%m/%Y %H:%M:%S"),
    "minutes and seconds": lambda: with_dates("%M:%S.%f"),
    "serial dates": lambda: plain(
        stamps=46085.5 + even() / 86400, header=PLAIN.replace("_s,", ",")
    ),
    "xlsx": workbook_with_dates,
    "xls": lambda: xls({"Sheet1": cells_of(TEXT)}),
    "unsplit in a workbook": lambda: xlsx({"Sheet1": [[line] for line in TEXT.splitlines()]}),
    "zip of gzip": lambda: zipped({"a/t.csv.gz": gzip.compress(TEXT.encode()), "__MACOSX/t": "x"}),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_recording_reads_the_same_however_it_was_saved(spelling):
    recording = read(SPELLINGS[spelling]())
    assert (recording.sample_rate_hz, recording.duration_s) == pytest.approx((50, 12), rel=1e-3)
    assert_is_the_sway(recording, tolerance=1e-3)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (TEXT.replace(".", ","), "bad_row"),
        ("\n".join([HEADER, *ROWS[:50], ROWS[50] + ROWS[51], *ROWS[52:]]), "bad_row"),
        (with_dates("%d/%m/%Y %H:%M"), "unknown_sample_rate"),
    ],
    ids=["commas for both", "two rows run together", "stamps rounded to minutes"],
)
def test_what_a_spreadsheet_made_ambiguous_is_refused(content, code):
    assert refusal(content).code == code
