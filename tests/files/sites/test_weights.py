"""Which column weighs a population, and what its cells mean."""

import logging

import pytest
from hypothesis import given
from hypothesis import strategies as st

from aloha_tui import InputError, Scenario, loss_map
from aloha_tui.formats.cells import grouping_mark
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
        ('"longitude","latitude","abc_general_2020"', '"{0}","{1}","{2}"', "abc_general_2020"),
        ("X,Y,Z", "{0},{1},{2}", "Z"),
        ("cell;x_mp_1km;y_mp_1km;Einwohner", "c{n};{0};{1};{2}", "Einwohner"),
        ("fid,lon,lat,year,elev_m,residents", "{n}7,{0},{1},1800,3{n}0,{2}", "residents"),
        (",lon,lat,census,VALUE", "{n},{0},{1},2021,{2}", "VALUE"),
        ("lon,lat,x,y,dn", "{0},{1},5{n}0,7{n}0,{2}", "dn"),
        ("lon,lat,pop_rank,pop_year,POP2020", "{0},{1},{n}5,2020,{2}", "POP2020"),
        ("lon,lat,pop_place,persons per area", "{0},{1},town,{2}", "persons per area"),
    ],
)
def test_the_one_column_that_can_be_the_weight_is_taken_and_named(header, row, column):
    found = people(table(header, row))
    assert (found.value, found.line.endswith(f'weighted by "{column}".')) == (PEOPLE, True)


def test_the_whole_line():
    found = people(table("lon,lat,population,homes", "{0},{1},{2},{n}{n}") + "9,51,,1\n,,5,1\n")
    assert found.line == (
        'Read people.csv: 4 places; at "lon", "lat"; in degrees; weighted by "population", not by "homes"; 2 skipped.'
    )
    assert found.warnings == (
        "people.csv: 1 place without a position skipped: line 7. people.csv: 1 place without a weight skipped: line 6."
    )


def test_the_map_counts_people_under_a_name_of_their_own():
    write("masts.csv", table("name,lon,lat", "{0},{1},{2}", MASTS))
    shares = [
        loss_map(Scenario(layout="masts.csv", population=name, range_km=0.5, runs=20), load=0.05).loss().rest.value
        for name in (write("a.csv", table("lon,lat,abc_2020", "{0},{1},{2}")), "a.csv#none")
    ]
    assert shares == [pytest.approx(1, abs=0.04), pytest.approx(0.75, abs=0.12)]


@pytest.mark.parametrize("header", ["lon,lat,id", "lon,lat,altitude", "lon,lat,z", "lon,lat,Year"])
def test_what_cannot_be_a_weight_is_named_and_can_be_picked(header):
    column = header.rpartition(",")[2]
    found = people(table(header, "{0},{1},{2}"))
    assert ({row[2] for row in found.value}, f'all count alike, as "{column}" cannot' in found.line) == ({1}, True)
    assert people(None, f"people.csv#{column.upper()}").value == PEOPLE


def test_a_z_beside_other_columns_is_a_height():
    assert "all count alike, as" in people(table("name,x,y,z", "a,{0},{1},{2}")).line
    assert people(table("x,y", "{0},{1}")).line.endswith("; all count alike.")


def test_several_are_listed_and_one_is_picked():
    text = table("lat,lon,population_2015,population_2020,homes", "{1},{0},{n}{n}0,{2},7")
    with pytest.raises(InputError, match='"population_2015", "population_2020", "homes", "none"'):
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


def test_a_guess_reaches_a_program_as_a_warning_and_the_rest_as_information(caplog):
    caplog.set_level(logging.INFO, "aloha_tui")
    for column in ("population", "residents", "id"):
        Scenario(population=write("a.csv", table(f"lon,lat,{column}", "{0},{1},{2}")))
    assert [record.levelname for record in caplog.records] == ["INFO", "WARNING", "WARNING"]


@pytest.mark.parametrize("gap", ["", "NA", "–", ":", "-99999", "-9999.0", "-200", "-3.4028235e+38", "-2147483648"])
def test_a_gap_is_skipped_with_a_warning(gap):
    found = weights("5", gap, "7")
    assert (found.value, "1 place without a weight skipped: line 3" in found.warnings) == ([5, 7], True)


def test_a_negative_number_is_a_gap_only_if_it_repeats_and_has_no_other_beside_it():
    assert weights("-1", "4", "-1").value == [4]
    for cells in (("-1", "4"), ("-1", "-1", "-2", "4")):
        with pytest.raises(InputError, match=r"line 2.*negative"):
            weights(*cells)


@pytest.mark.parametrize(
    ("cells", "numbers", "warned"),
    [
        (("1,234", "87.5", "2,345.5"), [1234, 87.5, 2345.5], False),
        (("1.234", "87,5", "2.345,5"), [1234, 87.5, 2345.5], False),
        (("1.234", "87.5"), [1.234, 87.5], False),
        (("1,234", "0,125"), [1.234, 0.125], False),
        (("1,234", "1,000,000"), [1234, 1e6], False),
        (("1.234", "5000"), [1.234, 5000], False),
        (("1 234", "1'234.5", "7"), [1234, 1234.5, 7], False),
        (("1.234", "87"), [1234, 87], True),
        (("1,234", "87"), [1234, 87], True),
        (("1,234", "2,000", "0"), [1234, 2000, 0], False),
    ],
)
def test_the_other_cells_show_what_a_mark_means(cells, numbers, warned):
    found = weights(*cells)
    assert (found.value, "a mark for thousands, so" in found.warnings) == (numbers, warned)


def test_a_weight_may_well_have_three_decimals():
    found = weights("1.234", "2", name="weight")
    assert (found.value, "If not, write 1234." in found.warnings) == ([1.234, 2], True)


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


def test_three_decimals_beside_decimal_points_are_decimals_unless_people_are_counted():
    for column, last, first in (("abc", "1.120", 2.345), ("abc", "12", 2.345), ("population", "12", 2345)):
        assert people(f"lon,lat,{column}\n8.5,47.3,2.345\n8.4,47.2,{last}").value[0][2] == first


def test_a_rasters_largest_integer_is_a_gap_if_it_dwarfs_the_rest():
    assert [weights("65535", other).value for other in ("6553", "6554")] == [[6553], [65535, 6554]]


def test_a_header_of_two_rows_names_every_column():
    text = "Village,Lat,Lon,Population,,\n,,,Male,Female,Total\nA,47.3,8.5,500,700,1200\n"
    with pytest.raises(InputError, match='"Population Male", "Population Female", "Population Total"'):
        people(text)
    assert people(text, "people.csv#population total")[::2] == ([[8.5, 47.3, 1200]], "")


def test_nobody_is_counted_twice_in_silence():
    years = "lat,lon,year,population\n47.0,8,2010,10\n47.0,8,2020,12\n48.0,8,2020,3\n"
    with pytest.raises(InputError, match="the year: 2010, 2020"):
        people(years)
    assert people(years, "people.csv#2020").value == [[8, 47, 12], [8, 48, 3]]
    assert "added to it: line 3." in people(years.replace("2010", "2020")).warnings
    found = people("name,lat,lon,pop\nTotal,47.5,8,15\na,47,8,12\nb,48,8,3")
    assert (found.value, found.warnings.count("line 2")) == ([[8, 47, 12], [8, 48, 3]], 1)
