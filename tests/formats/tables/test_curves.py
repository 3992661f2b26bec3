"""Headers are evidence, and a file of several curves is never one."""

import shlex
from contextlib import nullcontext

import pytest

from aloha_tui import InputError, Scenario
from aloha_tui.text.errors import ChoiceError
from aloha_tui.views.curves.state import CurvesState
from support.reading import read, table, write

A, B = ((0.1, 0.09), (0.3, 0.24), (0.5, 0.41)), ((0.1, 0.07), (0.3, 0.14), (0.5, 0.16))
BOTH = [(*a, b[1]) for a, b in zip(A, B, strict=True)]
ERRORS = [(0, 1), (2, 0.82), (4, 0.31), (6, 0.02), (8, 0.0004)]
CLEAN = Scenario(error_curve=ERRORS).error_curve


def overlays(text, name="theirs.csv", **options):
    return {overlay.name: overlay.points for overlay in read("overlay", name, text, **options).value}


def rows(points, row="{0},{1}"):
    return table("", row, points).lstrip()


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (f"x,A\n{rows(A)}\nx,B\n{rows(B)}", "A/B"),
        (f"# scheme A\n# G T\n{rows(A, '{0} {1}')}\n\n# scheme B\n# G T\n{rows(B, '{0} {1}')}", "scheme A/scheme B"),
        (f"# scheme A\n{rows(A, '{0} {1}')}# scheme B\n{rows(B, '{0} {1}')}", "scheme A/scheme B"),
        (f"First\n{rows(A)}Second\n{rows(B)}", "First/Second"),
        (f"{rows(A)}\n{rows(B)}", "curve 1/curve 2"),
        (rows(A) + rows(B), "curve 1/curve 2"),
        (table("x,A,B", "{0},{1},{2}", BOTH), "A/B"),
        (table("G,3,5", "{0},{1},{2}", BOTH), "3/5"),
        (table("A;std;Offered load;B", "{1};0.01;{0};{2}", BOTH), "A/B"),
        (table("Scheme A,,Scheme B,\nX,Y,X,Y", "{0},{1},{0},{2}", BOTH), "Scheme A/Scheme B"),
        (table("load_a,throughput_a,load_b,throughput_b", "{0},{1},{0},{2}", BOTH), "throughput_a/throughput_b"),
        (f"scheme,load,value\n{rows(A, 'A,{0},{1}')}{rows(B, 'B,{0},{1}')}", "A/B"),
        (table("load,K,result", "{0},1,{1}\n{0},2,{2}", BOTH), "K 1/K 2"),
        (table("G,low SNR,high SNR", "{0},{1},{2}", BOTH), "low SNR/high SNR"),
        (
            "".join(
                f'# Curve {n} of 2\n# Curve title: "{n}x"\n# x y type\n{rows(own, " {0} {1} i")} 0.6 0 u\n\n\n'
                for n, own in enumerate((A, B))
            ),
            "0x/1x",
        ),
        (
            "\\addplot[red] coordinates {" + rows(A, "({0},{1})") + "};\n\\addlegendentry{A}\n"
            "\\addplot coordinates {" + rows(B, "({0},{1})").replace("\n", " ") + "};\n\\addlegendentry{B}",
            "A/B",
        ),
        ("load,0.1,0.3,0.5\nA,0.09,0.24,0.41\nB,0.07,0.14,0.16", "A/B"),
    ],
)
def test_several_curves_are_several_overlays_and_each_can_be_picked(text, names):
    first, second = names.split("/")
    assert overlays(text) == {first: A, second: B}
    assert list(overlays(None, f"theirs.csv#{second}").values()) == [B]


def test_curves_side_by_side_may_differ_in_length_and_x():
    found = read("overlay", "a.csv", "A,,B,\nX,Y,X,Y\n0.1,0.09,0.12,0.07\n0.3,0.24,0.31,0.14\n0.5,0.41,,\n")
    assert [overlay.points for overlay in found.value] == [A, ((0.12, 0.07), (0.31, 0.14))]
    assert found[1:] == ('Read a.csv: 5 points in 2 curves ("A", "B"); "Y" against "X"; as throughput.', "")


@pytest.mark.parametrize(
    "text",
    [
        "0.1,0.3,0.5\n0.09,0.24,0.41\n",
        "Their figure\n# 1,2,3\nload,0.1,0.3,0.5\nT,0.09,0.24,0.41\n",
        "load,T\n0.1,0.09\n\n\n0.3,0.24\nload,T\n# checked\n0.5,0.41\n",
        rows(A[::-1], "{0},{1}\n"),
        table(",G,T,T_low,note", "{n},{0},{1},0.01,see {n}", A),
        table(",0,1", "{n},{0},{1}", A),
        table('"G" "T"', '"{n}" {0} {1}', A),
        "\\addplot [mark=o]\n table[row sep=crcr]{%\n" + rows(A, "{0}\t{1}\\\\") + "};",
        rows(A).translate(str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")),
        table("G,T (%)", "{0},{1}e2", A),
        table("load,throughput per slot,loss", "{0},{1},0.5", A),
    ],
)
def test_one_curve_stays_one(text):
    assert overlays(text) == {"theirs": A}


def test_without_a_header_three_columns_are_a_choice():
    with pytest.raises(InputError, match=r"#column 2@column 1.*#column 3@column 1"):
        overlays(rows(BOTH, "{0} {1} {2}"))
    assert overlays(None, "theirs.csv#column 3") == overlays(None, "theirs.csv#column 3@column 1") == {"column 3": B}


@pytest.mark.parametrize(
    ("text", "pick"),
    [
        (table("q,throughput", "{0},{1}", A), "throughput@q"),
        (table("throughput,rate,runs", "{1},{0},9", A), "throughput@rate"),
        (table("a@b,c", "{1},{0}", A), "a@b@c"),
    ],
)
def test_a_load_that_is_not_named_as_one_is_picked(text, pick):
    with pytest.raises(ChoiceError) as raised:
        overlays(text)
    assert (raised.value.choices, list(overlays(None, f"theirs.csv#{pick}").values())) == ((pick,), [A])


def test_a_column_whose_own_name_has_the_mark_wins():
    assert overlays(table("G,T,T@G", "{0},{1},{2}", BOTH), "theirs.csv#T@G") == {"T@G": B}


@pytest.mark.parametrize(("most", "is_load"), [(20, True), (21, False)])
def test_large_values_are_a_load_only_if_the_header_or_the_user_says_so(most, is_load):
    for header in ("", "x,y"):
        text = table(header, "{0},{1}", points := ((10, 0.3), (most, 0.2)))
        with nullcontext() if is_load else pytest.raises(ChoiceError):
            assert overlays(text) == {"theirs": points}
        assert list(overlays(None, "theirs.csv#" + ("y@x" if header else "column 2@column 1")).values()) == [points]
    assert overlays(table("load,T", "{0},{1}", points)) == {"theirs": points}


def test_a_curve_with_more_throughput_than_load_is_left_out_and_named():
    found = read("overlay", "a.csv", "G,A,B\n0.1,0.09,0.1\n1,1.02,1.03\n")
    assert ([one.name for one in found.value], '"B" left out. In the first, line 3' in found.warnings) == (["A"], True)


def test_the_legend_calls_a_curve_what_its_header_does():
    assert overlays(table("G,Busy slots", "{0},{1}", A)) == {"Busy slots": A}


@pytest.mark.parametrize(
    ("header", "metric"),
    [
        *((name, "loss") for name in ("packet_loss", "PER", "packetLossRatio", "Outage probability", "BLER (log)")),
        *((name, "collected") for name in ("PDR", "success probability", "P")),
        *((name, "throughput") for name in ("S", "T (packets per slot)", "Goodput")),
        ("total_throughput", "total"),
        ("Scheme T", "messages"),
        ("no path loss", "messages"),
    ],
)
def test_a_header_names_the_metric(header, metric):
    found = read("overlay", "a.csv", table(f"load,{header}", "{0},{1}", A), metric="messages")
    assert (found.value[0].metric, found.line.endswith(f"as {metric}.")) == (metric, True)
    assert not found.warnings


def test_so_does_the_column_that_names_the_curves():
    text = "G,variable,value\n" + rows(A, "{0},throughput,{1}") + rows(B, "{0},PLR,{1}")
    assert [overlay.metric for overlay in read("overlay", "a.csv", text).value] == ["throughput", "loss"]


def test_a_title_names_it_where_there_is_no_header():
    assert read("overlay", "a.dat", f"# packet loss against the load\n{rows(A, '{0} {1}')}").value[0].metric == "loss"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("load,BER\n0.1,0.2", '"BER" is none of the metrics'),
        ("MCS,SNR,BLER\n0,6,0.2", '"SNR" is no load'),
        ("snr_db,per\n1,0.2", '"snr_db" is no load'),
        ("load,T\n0.5,0.1\n0.5,0.2", "same at every point"),
        ("T,loss\n0.1,0.5\n0.2,0.6", "it has no load"),
        ("load,T\n0,1,0,09\n", "4 cells but the header has 2"),
        ("0.1,0.2\n0.2,0.3,0.4\n0.5,0.1", "line 2 is not numbers"),
        ("x,a,b,c,d,e,f\n1,1,1,1,1,1,1", "6 curves, but there is room for 5"),
        ("1,1\n" * 30_001, "more than 30,000 lines"),
        ("1," * 7000, "line 1 is too long"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        overlays(text)


def test_a_digitisers_aim_may_miss_the_range_a_little():
    assert overlays("load,loss\n0.1,1.05\n0.2,-0.05") == {"theirs": ((0.1, 1.05), (0.2, -0.05))}
    with pytest.raises(InputError, match="line 2"):
        overlays("load,loss\n0.1,1.06")


def test_gaps_are_skipped_and_named():
    found = read("overlay", "a.csv", "x,A,B\n0.1,0.09,\n0.2,-9999,n/a\n0.3,0.24,0.14\nSource: a paper\n")
    assert [overlay.points for overlay in found.value] == [A[:2], B[1:2]]
    assert ("2 skipped" in found.line, "line 3, line 2" in found.warnings, "line 5" in found.warnings) == (True,) * 3


@pytest.mark.parametrize("metric", ["throughput", "loss"])
@pytest.mark.parametrize("loads", ["0.3", "0.2:0.6:0.2"])
def test_a_sweeps_csv_lies_on_that_sweep(run, metric, loads):
    sweep = f"sweep --runs 3 --loads {loads} --metric {metric}"
    assert run(sweep, "--output", "ours.csv").status == run(sweep, "--compare", "delta=5", "--output", "two.csv").status
    document = run(sweep, "--overlay", "ours.csv", "--format", "json").json
    found = [(own["name"], point["load"], point["value"]) for own in document["overlays"] for point in own["points"]]
    assert found == [(point["decoder"], point["load"], point[metric]) for point in document["points"]]
    assert "8 curves" in run(sweep, "--overlay", "two.csv").err
    assert list(overlays(None, "two.csv#spatial")) == ["spatial delta 3", "spatial delta 5"]
    assert len(overlays(None, "two.csv#delta 5")) == 4


def test_the_app_opens_every_curve_and_asks_when_they_are_too_many(app):
    write("a.csv", table("x,A,B,C", "{0},{1},{2},{2}", BOTH))
    session = app("paper-delta3", runs="2").press("o").type("a.csv")
    assert "9 points in 3 curves" in session.words
    write("b.csv", table("x,D,E,F", "{0},{1},{2},{2}", BOTH))
    assert "3 curves, but there is room for 2" in session.press("o").type("b.csv").words
    assert [overlay.name for overlay in session.press("down enter").scene[CurvesState].overlay] == ["A", "B", "C", "E"]
    assert shlex.split(session.settle().press("e c").app.clipboard)[-4:] == [
        "--overlay",
        "a.csv",
        "--overlay",
        "b.csv#E",
    ]


RULED = """[metadata]
title=A code of rate 1 2
# -------|-------||------|------|----------|----------||---------
#  Es/N0 | Eb/N0 ||  FRA |   FE |      BER |      FER ||    TIME
#   (dB) |  (dB) ||      |      |          |          || (h:m:s)
# -------|-------||------|------|----------|----------||---------"""


@pytest.mark.parametrize(
    "text",
    [
        table(RULED, "  {0:.2f} | 1{n}.01 || {n}00 | 100 | 1.0e-0{n} | {1:.2e} || 00h00'0{n}", ERRORS) + "# The end.",
        table("SNR [dB],ber,PER", "{0},0.001,{1}", ERRORS),
        table("snr_linear,per", "{0},{1}", [(10 ** (db / 10), rate) for db, rate in ERRORS]),
        table("snr,packet success rate", "{0},{1}", [(db, 1 - rate) for db, rate in ERRORS]),
        table("packet error rate,dB", "{1},{0}", ERRORS),
    ],
)
def test_error_curves_as_they_are_published(text):
    found = read("error_curve", "a.txt", text)
    assert (found.value, found.warnings) == (CLEAN, "")


def test_energy_per_bit_is_never_the_sinr():
    assert read("error_curve", "a.csv", table("Es/N0,Eb/N0,FER", "{0},1{n},{1}", ERRORS)).value == CLEAN
    with pytest.raises(InputError, match="bits per symbol"):
        read("error_curve", "a.csv#Eb/N0")


def test_only_columns_that_could_be_rates_are_offered():
    with pytest.raises(ChoiceError) as raised:
        read("error_curve", "a.csv", table("level,errors", "{0},{1}", ERRORS))
    assert (raised.value.choices, read("error_curve", "a.csv#errors@level").value) == (("errors@level",), CLEAN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("snr_db,ber\n0,0.08\n2,0.007", '"ber" counts errors of bits'),
        ("snr,frames,bit error rate\n0,10,0.08\n2,20,0.007", "errors of bits"),
        ("# BER of BPSK\n0 0.08\n2 0.007", "errors of bits"),
        ("rssi_dBm,per\n-50,1\n-40,0", "ratio of signal to noise"),
        ("C/N0 (dB-Hz),PER\n40,0.9\n42,0.4", "ratio of signal to noise"),
        ("snr_linear,per\n0,1\n2,0.5", "line 2 has a linear ratio of 0"),
        ("snr,per\n0,0.5\n1,0.506\n2,0.511", "rises in line 4, from 0.5 to 0.511"),
    ],
)
def test_what_is_no_error_curve(text, message):
    with pytest.raises(InputError, match=message):
        read("error_curve", "a.csv", text)


def test_two_schemes_are_a_choice():
    with pytest.raises(InputError, match=r"#mcs 1.*#mcs 2"):
        read("error_curve", "a.csv", "snr,mcs,bler\n0,1,0.9\n2,1,0.3\n0,2,1\n2,2,0.8\n")
    assert read("error_curve", "a.csv#mcs 2").value.rates == read("error_curve", "a.csv#2").value.rates == (1, 0.8)
    assert read("error_curve", "a.csv#1").line == 'Read a.csv#1: 2 points of "mcs 1"; "bler" against "snr"; in dB.'


def test_a_small_rise_is_levelled_with_a_warning():
    found = read("error_curve", "a.csv", "snr,per\n-2,0.98\n-1,0.99\n0,0.97\n2,0\n3,0.001")
    assert (found.value.rates, "levelled: line 3, line 6" in found.warnings) == ((0.98, 0.98, 0.97, 0, 0), True)


def test_a_column_of_degrees_is_picked():
    with pytest.raises(InputError, match=r"#first.*#second"):
        read("degrees", "a.csv", "degree,first,second\n2,0.5,\n3,0.5,0.25\n8,0,0.75\n")
    found = read("degrees", "a.csv#second")
    assert (found.value, 'Λ = 0.25x^3 + 0.75x^8; "second" against' in found.line) == (
        Scenario(degrees="3:0.25, 8:0.75").degrees,
        True,
    )
    assert read("degrees", "b.csv", "0.5,2\n0.5,3").line.endswith("degrees in column 2 and weights in column 1.")


@pytest.mark.parametrize("count", [199, 200, 399, 400, 1000])
def test_a_long_curve_is_read_whole(count):
    points = tuple((number / 1000, number / 2000) for number in range(1, count + 1))
    assert list(overlays(table("load,throughput", "{0},{1}", points)).values()) == [points]


def test_the_account_names_one_column_of_values_and_sums_up_several():
    assert '"mine" against "load"' in read("overlay", "a.csv", table("load,mine", "{0},{1}", A)).line
    assert 'each against "load"' in read("overlay", "a.csv", table("load,A,B", "{0},{1},{2}", BOTH)).line


def test_two_rows_under_a_title_are_one_curve_but_under_a_header_two_points():
    two_rows = "0.1,0.3,0.5\n0.09,0.24,0.41\n"
    assert list(overlays(f"Measured in the lab\n{two_rows}").values()) == [A]
    assert overlays(f"load,a,b\n{two_rows}", metric="loss")["a"] == ((0.09, 0.24), (0.1, 0.3))


def test_a_word_beside_some_rows_does_not_split_the_curve():
    assert overlays("load,T,lab\n0.1,0.09,\n0.3,0.24,again\n0.5,0.41,\n0.7,0.3,again\n") == {"theirs": (*A, (0.7, 0.3))}
