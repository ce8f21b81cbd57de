import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.errors import InputError
from tariffs.places import find_place, place_at, search_towns, suggest_places
from tariffs.places.gazetteer import towns_of


@pytest.mark.parametrize(
    ("text", "country", "first"),
    [
        ("NITEROI", None, "Niterói, RJ"),
        ("sao goncalo rj", None, "São Gonçalo, RJ"),
        ("rio", "BR", "Rio de Janeiro, RJ"),
        ("sao", "BR", "São Paulo, SP"),
        ("janeiro", "BR", "Rio de Janeiro, RJ"),
        ("valenca bahia", "BR", "Valença, BA"),
        ("barra da tij", "BR", "Barra da Tijuca, Rio de Janeiro, RJ"),
        ("lisboa", "PT", "Lisboa, Lisboa"),
        ("lisbon", None, "Lisboa, Lisboa"),
        ("cali", "CO", "Cali, Valle del Cauca"),
    ],
)
def test_search_puts_the_meant_town_first(text, country, first):
    assert search_towns(text, country)[0].label == first


def test_search_keeps_to_the_country_and_the_limit():
    assert [place.country for place in search_towns("santa", "PT", limit=3)] == ["PT"] * 3
    assert search_towns(" ,") == search_towns("a" * 5000) == []


def test_no_two_towns_share_a_label():
    labels = [town.spellings[0] for town in towns_of(None)]
    assert len(labels) == len(set(labels)) > 4500


@given(st.data())
def test_a_label_finds_its_town_again(data):
    town = data.draw(st.sampled_from(towns_of(None)))
    place = find_place(town.label)
    assert (place.label, place.latitude, place.longitude) == (town.label, town.latitude, town.longitude)


@pytest.mark.parametrize(
    ("text", "state", "timezone"),
    [
        ("Rio de Janeiro", "RJ", "America/Sao_Paulo"),
        ("Niterói - RJ", "RJ", "America/Sao_Paulo"),
        ("belem", "PA", "America/Belem"),
        ("Brasília/DF", "DF", "America/Sao_Paulo"),
        ("Ponta Delgada", "Açores", "Atlantic/Azores"),
        ("Bogota", "Bogotá D.C.", "America/Bogota"),
    ],
)
def test_a_clear_name_is_enough(text, state, timezone):
    place = find_place(text)
    assert (place.state, place.timezone) == (state, timezone)


def test_a_misplaced_repeat_gives_way_to_the_town_itself():
    assert find_place("Tucumã, PA").latitude == pytest.approx(-6.75, abs=0.01)
    assert find_place("Buenaventura").latitude == pytest.approx(3.88, abs=0.01)


@pytest.mark.parametrize(
    "text",
    [
        "-22.91, -43.2",
        "-22,91; -43,2",
        "-22,91 -43,2",
        "-22,91, -43,2",
        "(−22.91,−43.20)",
        "22°54'36\"S 43°12'00\"W",
        "22º 54,6′ S, 43º 12′ O",
        "S 22°54.6' W 43°12'",
        "43.2W 22.91S",
    ],
)
def test_coordinates_keep_their_point_and_take_the_nearest_town(text):
    place = find_place(text, "BR")
    assert (place.latitude, place.longitude, place.name, place.state) == (
        -22.91,
        -43.2,
        "Rio de Janeiro",
        "RJ",
    )
    assert find_place(place.label) == place


def test_a_point_abroad_is_not_given_to_the_nearest_market():
    assert place_at(-34.6, -58.4).country == "AR"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Valença", "Valença, RJ"),
        ("Niteroy", "Did you mean Niterói, RJ"),
        ("Xyzzy", "Paste its coordinates"),
        ("-22,91", "Paste its coordinates"),
        ("", "Type a town"),
        ("-43.2, -22.91", "order and signs"),
        ("38.7, -9.1", "another country"),
        ("95, 10", "-90 to 90"),
        ("22°75'S 43°12'W", "under 60"),
        ("22S 43S", "one latitude"),
        ("x" * 201, "200 characters"),
    ],
)
def test_a_refusal_says_why(text, words):
    with pytest.raises(InputError, match=words) as error:
        find_place(text, "BR")
    assert error.value.problems[0].path == "site.place"


@given(st.text("0123456789-+.,;°'\" NSEWrio(", max_size=20) | st.text(max_size=20))
def test_any_text_gives_a_place_in_the_country_or_a_refusal(text):
    assert all(place.country == "BR" for place in suggest_places(text, "BR"))
    with contextlib.suppress(InputError):
        assert find_place(text, "BR").country == "BR"


def test_a_point_in_copacabana_is_not_named_after_another_neighbourhood():
    assert place_at(-22.97, -43.185).label == "-22.97, -43.185 (Rio de Janeiro, RJ)"
