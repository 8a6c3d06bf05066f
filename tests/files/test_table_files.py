"""Geometry and point files, as people and spreadsheets save them."""

import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from screenwave._base.columns import INTERVALS, POINTS
from screenwave._files.pairs import LARGEST_MEGABYTES, parse_pairs, read_pairs
from screenwave._files.text import decode

CLEAN = [[-12.5, 0], [10, 80.25], [1200.5, 12500]]
PLAIN = "start,end\n-12.5,0\n10,80.25\n1200.5,12500\n"
FUZZ = settings(max_examples=400, derandomize=True, deadline=None, database=None)


def read(data, columns=INTERVALS, decimal=None):
    data = data.encode() if isinstance(data, str) else data
    return parse_pairs(decode(data).lines, columns, decimal).values.tolist()


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, newline):
    assert read(f"Östra hamnen\n{PLAIN}".replace("\n", newline).encode(encoding)) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "-12.5,0\n10,80.25\n1200.5,12500",
        "START;END\n-12,5;0\n10;80,25\n1200,5;12500\n",
        "sep=;\nAnfang;Ende\n-12,5;0\n10;80,25\n1.200,5;12.500\n",
        "from\tto\n-12,5\t0\n10\t\t80,25\n1\u00a0200,5\t12 500\n",
        "  -12.5    0\n   10   80.25\n 1.2005D3 1.25E+04\n\x1a",
        "-12,5 0\n10 80,25\n1200,5 12500\n",
        "start (m) end (m)\n−12.5 0\n10 80.25\n1200.5 12500\n",
        '"start","end"\n"-12,5","0"\n"10","80,25"\n"1200,5","12500"\n',
        'start, end\n-12.5, 0\n10, 80.25\n"1,200.5", "12,500"\n',
        "2024 survey,,\n,,\nStart [m],End [m],\n\n-12.5,0,\n,,\n10,80.25,\n1200.5,12500,\n",
        "# gaps\n# end start\n0 -12.5\n80.25 10\n# 1 2\n12500 1200.5\n",
        "name,end,start,width\nA,0,-12.5,12.5\n,80.25,10,70.25\nC 1,12500,1200.5,\n",
        ",start,end\n0,-12.5,0\n1,10,80.25\n2,1200.5,12500\n",
        "| start | end |\n|---|---|\n| -12.5 | 0 |\n| 10 | 80.25 |\n| 1200.5 | 12500 |\n",
        "start,end\nm,m\n-12.5,0\n１０,80.25\n1200.5,12500\n",
    ],
)
def test_dialects_give_the_clean_result(text):
    assert read(text) == CLEAN


def test_infinite_ends_and_named_points():
    assert read("-Inf,0\n5,∞\n") == [[-math.inf, 0], [5, math.inf]]
    assert read("Northing;Easting\n6104800,5;512300\n", POINTS) == [[512300, 6104800.5]]
    assert read("N,E\n6104800,512300\n", POINTS) == [[512300, 6104800]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,8O\n200,260\n", "line 1.*expected two numbers"),
        ("n/a,80\n200,260\n", "line 1.*expected two numbers"),
        ("#REF!,80\n200,260\n", "line 1.*expected two numbers"),
        ("0;80\n200,260\n300,400\n", "line 1.*expected two numbers"),
        ("0 m,80 m\n200,260\n", "line 1.*expected two numbers"),
        ("name,start,end\nA,,80\nB,200,260\n", "line 2.*expected two numbers"),
        ("name,start,end\nA,0,80\nB,,260\n", "line 3.*not a number"),
        ("name,start,end\nA,0,80\nB,200,260\nTotal,200,340\n", "line 4.*total"),
        ("0,80\n\n200,nan\n", "line 3.*'nan' is not a number"),
        ("0,80\n200\n", "line 2.*found 1"),
        ("0,5,80,5\n", "line 1.*found 4.*semicolons"),
        ("0;80,5\n100.5;200\n", "decimal mark"),
        ("0;1,200\n", "line 1.*'1,200' may be 1200 or 1.2.*decimal"),
        ("0;1.200\n", "may be 1.2 or 1200"),
        ("start,width\n0,80\n", "must be start and end, not width"),
        ("start,opening\n0,80\n", "must be start and end, not opening"),
        ("start,width\nm,m\n0,80\n", "must be start and end, not width"),
        ("#1,0,80\n#2,90,99\n", "line 2.*no row has two numbers"),
        ("left,max width\n0,80\n", "must be start and end, not width"),
        ("start,len\n0,80\n", "must be start and end, not len"),
        ("# start width\n0 80\n", "must be start and end, not width"),
        ("start,end\n", "no row has two numbers"),
        ("", "no rows"),
        (b"PK\x03\x04\x14\x00", "spreadsheet"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        (PLAIN.encode("utf-16")[:-1], "damaged"),
    ],
)
def test_doubtful_files_are_refused_with_line_and_cause(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def remarks(text, columns):
    return parse_pairs(text.splitlines(), columns, None).remarks


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        *(
            (f"{header}\n2,1\n", POINTS)
            for header in (
                "ycoord,xcoord",
                "POINT_Y,POINT_X",
                "coordY,coordX",
                "y_m,x_m",
                "Y position [m],X position [m]",
                "y;x",
                "# y,x\n# m,m\n",
                "y,x\n(m),(m)",
            )
        ),
        ("x,y,x_error,z\n1,2,3,4\n", POINTS),
        ("x,y,dx,dy,gridX\n1,2,3,4,5\n", POINTS),
        ("y_gauge,x_gauge\n2,1\n", POINTS),
        ("start,end,max,lower,endpoint\n1,2,3,4,5\n", INTERVALS),
        ("# double slit, spacing of 250 um between them\n1,2\n", INTERVALS),
        ("#,y,x\n7,2,1\n", POINTS),
        ("xmax,xmin\n2,1\n", INTERVALS),
        ("gap end,gap start\n2,1\n", INTERVALS),
        ("name,start,end\n#7,1,2\n", INTERVALS),
        ("# the survey of 3 May 2024, sheet 2\n1 2\n", INTERVALS),
    ],
)
def test_known_names_are_followed_without_a_doubt(text, columns):
    assert read(text, columns) == [[1, 2]]
    assert remarks(text, columns).doubts == []


@pytest.mark.parametrize(
    ("text", "columns", "doubt"),
    [
        ("Hochwert,Rechtswert\n1,2\n", POINTS, "'Hochwert' was read as x and 'Rechtswert' as y"),
        ("# b a\n1 2\n", POINTS, "not taken for a header"),
        ("# gap centre and width in metres\n1,2\n", INTERVALS, "not taken for a header"),
        ("Harbour gap\n1 2\n", INTERVALS, "'Harbour' was read as start"),
        ("# right pier, left pier\n# in 2020\n1,2\n", INTERVALS, "not taken for a header"),
        ("# harbour gap\n1 2\n", INTERVALS, "not taken for a header"),
        ("# y points north, x points east\n# in metres\n1,2\n", POINTS, "not taken for a header"),
        ("x_mic,y_mic,xsource,ysource\n1,2,3,4\n", POINTS, "'x_mic' was read as x"),
        ("start post,end post,min,max\n1,2,3,4\n", INTERVALS, "'start post' was read as start"),
        ("gap_a,gap_b\n1,2\n", INTERVALS, "'gap_a' was read as start"),
        ("Breakwater, main gap\n1,2\n", INTERVALS, "'Breakwater' was read as start"),
        ("z,x\n2,1\n", POINTS, "'x' was read as x and 'z' as y"),
        ("start,Breite\n1,2\n", INTERVALS, "'Breite' as end"),
        ("start,distance to next\n1,2\n", INTERVALS, "'distance to next' as end"),
        ("n/a,n/a\n1,2\n", INTERVALS, "line 1.*guess"),
        ("y coord  x coord\n1 2\n", POINTS, "not taken for a header"),
        ("start (km),end (m)\n1,2\n", INTERVALS, "in km and m"),
        ("start,end\nkm,m\n1,2\n", INTERVALS, "in km and m"),
        ("name,start,end\nA,n/a,n/a\nB,1,2\n", INTERVALS, "line 2.*left out"),
        ("1,2\n#3,4\n% 5,6\n", INTERVALS, "line 2.*left out as a comment, as were 1 more"),
        ("id,start,end\n1,1,2\n#2,3,4\n", INTERVALS, "line 3.*left out as a comment"),
        ("id,start,end\nA,1,2\n#B,3,4\n", INTERVALS, "line 3.*left out as a comment"),
    ],
)
def test_a_guess_or_a_dropped_row_is_told(text, columns, doubt):
    assert read(text, columns) == [[1, 2]]
    (told,) = remarks(text, columns).doubts
    assert re.search(doubt, told)


def test_numbered_labels_titles_and_other_columns_are_noted():
    text = "Gaps\nname,start,end\nA,0,1\n#2,2,3\nC,4,5\n"
    assert read(text) == [[0, 1], [2, 3], [4, 5]]
    assert remarks(text, INTERVALS) == (
        [],
        [
            "'#2' was read as a label, not a comment",
            "the title 'Gaps' was passed over",
            "only start and end were read, not 'name'",
        ],
        set(),
    )


def test_a_stated_decimal_mark_settles_the_doubt():
    assert read("0;1,200\n", decimal=",") == [[0, 1.2]]
    assert read("0;1,200\n", decimal=".") == [[0, 1200]]


def test_size_limit(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(LARGEST_MEGABYTES * 2**20 + 1)
    with pytest.raises(ValueError, match=r"huge\.csv.*limit of 64 MB"):
        read_pairs(tmp_path / "huge.csv", INTERVALS, None)


PIECES = [*'0123456789,.;\t "#|-+eE()\r\n\0\u00a0−∞', "start", "end", "inf", "\n1,2\n", "1e999"]


@FUZZ
@given(st.binary() | st.lists(st.sampled_from(PIECES)).map(lambda parts: "".join(parts).encode()))
def test_any_bytes_give_pairs_or_one_line(data):
    try:
        outcome = np.array(read(data))
    except ValueError as error:
        outcome = error
    if isinstance(outcome, ValueError):
        assert type(outcome) is ValueError
        assert str(outcome).startswith(("line ", "the "))
        assert "\n" not in str(outcome)
    else:
        assert outcome.shape[1] == 2
        assert not np.isnan(outcome).any()


NUMBERS = st.floats(-1e7, 1e7) | st.integers(-(10**7), 10**7).map(lambda n: n / 1000)


@FUZZ
@given(
    st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=5),
    st.sampled_from([",", ";", "\t", " ", ", ", " ; "]),
    st.sampled_from(".,"),
    st.sampled_from(["", "Title\n", "start{}end\n"]),
)
def test_written_numbers_are_never_misread(rows, delimiter, decimal, heading):
    def cell(number):
        text = repr(number).removesuffix(".0").replace(".", decimal)
        return f'"{text}"' if decimal in delimiter else text

    text = heading.format(delimiter) + "\n".join(delimiter.join(map(cell, row)) for row in rows)
    try:
        outcome = read(text)
    except ValueError as error:
        outcome = "doubt" if "may be" in str(error) else error
    assert outcome in ("doubt", [list(row) for row in rows])
    assert read(text, decimal=decimal) == [list(row) for row in rows]


def test_a_cell_in_quotes_may_hold_line_breaks():
    text = 'name,"x\n(m)","y\n(m)"\n"North\n\nquay",1,2\n6" pipe,3,4\n"Ferry\n",5,6\n8" pipe,7,8\n'
    table = parse_pairs(text.splitlines(), POINTS, None)
    assert table.values.tolist() == [[1, 2], [3, 4], [5, 6], [7, 8]]
    assert table.cells() == {"name": ["North  quay", '6" pipe', "Ferry", '8" pipe']}
    assert [row.line for row in table.rows] == [4, 7, 8, 10]


def test_ditto_marks_do_not_join_their_rows():
    with pytest.raises(ValueError, match="line 3"):
        read('name,x,y\nquay,1,2\n",3,4\n",5,6\n', POINTS)
