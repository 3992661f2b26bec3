"""Which column weighs a population, and what its cells mean."""

import logging

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aloha_tui import InputError, Scenario, loss_map
from aloha_tui.formats.cells import grouping_mark
from aloha_tui.text.errors import ChoiceError
from support.reading import MASTS, PEOPLE, features, point, read, table, write


def people(content, name="people.csv", **options):
    found = read("population", name, content, **options)
    return found._replace(value=found.value.rows.tolist())


def weights(*cells, name="population"):
    found = people(table(f"lon;lat;{name}", "8;4{n};{0}", [[cell] for cell in cells]))
    return found._replace(value=[row[2] for row in found.value])


@pytest.mark.parametrize(
    ("header", "row", "column"),
    [
        ("cell;lon;lat;Einwohner", "c{n};{0};{1};{2}", "Einwohner"),
        ("fid,lon,lat,year,elev_m,residents", "{n}7,{0},{1},1800,3{n}0,{2}", "residents"),
        (",lon,lat,Total population", "{n},{0},{1},{2}", "Total population"),
        ("lon,lat,x,y,user_count", "{0},{1},5{n}0,7{n}0,{2}", "user_count"),
        ("lon,lat,pop_rank,pop_code,POP2020", "{0},{1},{n}5,2020,{2}", "POP2020"),
    ],
)
def test_a_column_is_the_weight_by_its_name(header, row, column):
    found = people(table(header, row))
    assert (found.value, found.line.endswith(f'weighted by "{column}".')) == (PEOPLE, True)


@pytest.mark.parametrize(
    "column",
    ["abc_general_2020", "VALUE", "dn", "residents_in_area", "persons per area", "pop_density", "cap", "2020", "POP65"],
)
def test_any_other_that_could_be_is_neither_taken_nor_dropped(column):
    with pytest.raises(ChoiceError) as raised:
        people(table(f",lon,lat,Shape_Area,{column}", "{n},{0},{1},5,{2}"))
    assert (raised.value.choices, people(None, f"people.csv#{column}").value) == ((column, "none"), PEOPLE)


def test_the_whole_line():
    found = people(table("lon,lat,population,homes", "{0},{1},{2},{n}{n}") + "9,51,,1\n,,5,1\n")
    assert found.line == (
        'Read people.csv: 4 places; at "lon", "lat"; in degrees; weighted by "population", not by "homes".'
    )
    assert found.warnings == (
        "people.csv: 1 place without a position skipped: line 7. people.csv: 1 place without a weight skipped: line 6."
    )


def test_the_map_counts_people_under_a_name_of_their_own():
    write("masts.csv", table("name,lon,lat", "{0},{1},{2}", MASTS))
    shares = [
        loss_map(Scenario(layout="masts.csv", population=name, range_km=0.5, runs=20), load=0.05).loss().rest.value
        for name in (write("a.csv", table("lon,lat,abc_2020", "{0},{1},{2}")) + "#abc_2020", "a.csv#none")
    ]
    assert shares == [pytest.approx(1, abs=0.04), pytest.approx(0.75, abs=0.12)]


@pytest.mark.parametrize("header", ["lon,lat,id", "lon,lat,altitude", "lon,lat,z", "lon,lat,Year"])
def test_what_cannot_be_a_weight_is_named_and_can_be_picked(header):
    column = header.rpartition(",")[2]
    found = people(table(header, "{0},{1},{2}"))
    assert ({row[2] for row in found.value}, f'all count alike, and "{column}" is no weight' in found.line) == (
        {1},
        True,
    )
    assert people(None, f"people.csv#{column.upper()}").value == PEOPLE


def test_a_z_beside_other_columns_is_a_height():
    assert '"z" is no weight' in people(table("name,x,y,z", "a,{0},{1},{2}"), units="degrees").line
    assert people(table("x,y", "{0},{1}"), units="degrees").line.endswith("; all count alike.")
    with pytest.raises(InputError, match="#Z"):
        people(table("X,Y,Z", "{0},{1},{2}"), units="degrees")


def test_several_are_listed_and_one_is_picked():
    text = table("lat,lon,population_2015,population_2020,homes", "{1},{0},{n}{n}0,{2},7")
    with pytest.raises(InputError, match=r"#population_2015.*#population_2020.*#homes.*#none"):
        people(text)
    assert people(text, "people.csv#population_2020")[:2] == (
        PEOPLE,
        'Read people.csv#population_2020: 4 places; at "lon", "lat"; in degrees; weighted by "population_2020".',
    )
    assert people(text, "people.csv#none").line.endswith("all count alike.")
    with pytest.raises(InputError, match=r'nothing called 2030 to pick. Pick from "population_2015"'):
        people(text, "people.csv#2030")
    with pytest.raises(InputError, match="Pick one"):
        people(text, "people.csv#homes#population_2015")


def test_a_program_gets_the_account_as_information(caplog):
    caplog.set_level(logging.INFO, "aloha_tui")
    Scenario(population=write("a.csv", table("lon,lat,residents", "{0},{1},{2}")))
    assert [record.levelname for record in caplog.records] == ["INFO"]


def test_a_data_frame_is_told_what_it_can_do():
    with pytest.raises(InputError, match=r"which column is the weight. Pass a data frame"):
        Scenario(population=pd.DataFrame(PEOPLE, columns=["lon", "lat", "abc"]))


@pytest.mark.parametrize(
    "gap",
    [
        "",
        "NA",
        "–",
        ":",
        "-99999",
        "-9999.0",
        "-200",
        "-3.4028235e+38",
        "-2147483648",
        "#DIV/0!",
        "s.i.",
        "65535",
        "9999",
    ],
)
def test_a_gap_is_skipped_with_a_warning(gap):
    found = weights("5", gap, "7")
    assert (found.value, "1 place without a weight skipped: line 3" in found.warnings) == ([5, 7], True)


def test_a_negative_number_is_a_gap_only_if_it_repeats_and_has_no_other_beside_it():
    assert weights("-1", "4", "-1").value == [4]
    for cells in (("-1", "4"), ("-1", "-1", "-2", "4")):
        with pytest.raises(InputError, match=r"line 2.*negative"):
            weights(*cells)


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (("1,234", "87.5", "2,345.5"), [1234, 87.5, 2345.5]),
        (("1.234", "87,5", "2.345,5"), [1234, 87.5, 2345.5]),
        (("1.234", "87.5"), [1.234, 87.5]),
        (("1,234", "0,125"), [1.234, 0.125]),
        (("1,234", "1,000,000"), [1234, 1e6]),
        (("1.234", "5000"), [1.234, 5000]),
        (("1 234", "1'234.5", "7"), [1234, 1234.5, 7]),
        (("1.234", "2.500", "87"), [1234, 2500, 87]),
        (("1,234", "2,000", "0"), [1234, 2000, 0]),
        (("1.234", "2.000", "0"), [1.234, 2, 0]),
    ],
)
def test_the_other_cells_show_what_a_mark_means(cells, numbers):
    assert weights(*cells)[::2] == (numbers, "")


@pytest.mark.parametrize(("position", "mark"), [("8", "."), ("8", ","), ("8.5", "."), ("8,5", ",")])
def test_where_they_do_not_the_user_says(position, mark):
    with pytest.raises(InputError, match=r"#thousands.*#decimals"):
        people(f"lon;lat;pop\n{position};47;1{mark}234\n9;48;87")
    assert [people(None, f"people.csv#{pick}").value[0][2] for pick in ("thousands", "decimals")] == [1234, 1.234]


@pytest.mark.parametrize(("position", "mark"), [("8,5", "."), ("8.5", ",")])
def test_a_file_has_one_kind_of_decimal_mark(position, mark):
    assert people(f"lon;lat;pop\n{position};47;1{mark}234\n9;48;87").value[0][2] == 1234


@given(st.lists(st.integers(0, 10**9), min_size=1), st.sampled_from([",.", ".,"]))
def test_a_column_with_cents_shows_its_marks(cents, marks):
    cells = [f"{number / 100:,.2f}".translate(str.maketrans(",.", marks)) for number in cents]
    assert grouping_mark(cells) == marks[0]


def test_a_number_in_json_has_no_mark_for_thousands():
    document = features([point(8, 47), point(9, 47)], [{"population": 1.234}, {"population": 87}])
    assert people(document, "a.geojson").value == [[8, 47, 1.234], [9, 47, 87]]


def test_a_weight_is_shared_among_an_entrys_points():
    found = people('geom,population\n"MULTIPOINT (8 47, 9 47, 10 47)",90\nPOINT (8 48),90\n')
    assert ([row[2] for row in found.value], "shared" in found.line) == ([30, 30, 30, 90], True)


def test_a_row_of_totals_is_no_place():
    rows = "name,x,y,users\na,10,20,1\nb,30,50,2\n{},40,70,3\n"
    assert [len(people(rows.format(label)).value) for label in ("Total", "c")] == [2, 3]


def test_a_rasters_largest_integer_is_a_gap_if_it_dwarfs_the_rest():
    assert [weights("65535", other).value for other in ("6553", "6554")] == [[6553], [65535, 6554]]


def test_a_header_of_two_rows_names_every_column():
    text = "Village,Lat,Lon,Population,,\n,,,Male,Female,Total\nA,47.3,8.5,500,700,1200\n"
    assert people(text)[::2] == ([[8.5, 47.3, 1200]], "")
    assert people(text, "people.csv#population male").value == [[8.5, 47.3, 500]]


@pytest.mark.parametrize(
    ("column", "first", "second"), [("sex", "F", "T"), ("census", "2011", "2021"), ("Jahr", "11", "21")]
)
def test_of_places_that_repeat_for_each_group_one_group_is_picked(column, first, second):
    text = f"lon,lat,{column},pop\n8,4.7,{first},1\n9,4.7,{first},2\n8,4.7,{second},3\n9,4.7,{second},4"
    with pytest.raises(ChoiceError) as raised:
        people(text)
    shares = [[row[2] for row in people(None, f"people.csv#{pick}").value] for pick in raised.value.choices]
    assert shares == [[1, 2], [3, 4], [1, 2, 3, 4]]


def test_a_numbered_column_is_no_group():
    found = people("lon,lat,floor,pop\n8,4.7,1,1\n9,4.7,1,2\n8,4.7,2,3\n9,4.7,2,4")
    assert [row[2] for row in found.value] == [1, 2, 3, 4]


def test_households_at_one_address_add_up():
    found = people("lon,lat,name,floor,pop\n8,47,Ash,1,2000\n8,47,Elm,2,2001\n9,47,Oak,1,2002")
    assert (len(found.value), "added to it: line 3" in found.warnings) == (3, True)


def test_nobody_is_counted_twice_in_silence():
    years = "lat,lon,year,population\n47.0,8,2010,10\n47.0,8,2020,12\n48.0,8,2020,3\n"
    with pytest.raises(InputError, match=r"#2010.*#2020"):
        people(years)
    assert people(years, "people.csv#2020").value == [[8, 47, 12], [8, 48, 3]]
    assert "added to it: line 3." in people(years.replace("2010", "2020")).warnings
    found = people("name,lat,lon,pop\nTotal,47.5,8,15\na,47,8,12\nb,48,8,3")
    assert (found.value, found.warnings.count("line 2")) == ([[8, 47, 12], [8, 48, 3]], 1)
