import numpy as np
import pytest

from calculations.errors import InputError
from readers.communities import read_communities

HEAD = "Comunidade;Latitude;Longitude;População;Nível;Demanda (kWh)\n"
ROWS = "São José;-0,050;-51,200;1.200;2;\nIlha;0,1;-51,35;;;8.800,5\nFoz;0,2;-51,4;40;;\n"


def read(text, **options):
    return read_communities(text.encode("cp1252"), "c.csv", **options)


def test_people_with_a_tier_or_a_typed_demand():
    assert read(HEAD + ROWS, tier=3) == [
        {"name": "São José", "latitude": -0.05, "longitude": -51.2, "people": 1200, "tier": 2},
        {"name": "Ilha", "latitude": 0.1, "longitude": -51.35, "demand_kwh": 8800.5},
        {"name": "Foz", "latitude": 0.2, "longitude": -51.4, "people": 40, "tier": 3},
    ]


@pytest.mark.parametrize(
    ("heading", "key", "value"),
    [
        ("Demanda (kWh/mês)", "demand_kwh", 216),
        ("Demand (MWh/year)", "demand_kwh", 18_000),
        ("Consumo (kWh/pessoa)", "kwh_per_person", 18),
        ("Vento (km/h)", "wind_m_s", 5),
        ("Demanda (K Wh)", "demand_kwh", 18),
        ("GHI (MJ/m²/day)", "ghi_kwh_m2_day", 5),
        ("Distância (m)", "distance_km", 0.018),
        ("Tempo de viagem (min)", "travel_hours", 0.3),
    ],
)
def test_a_headings_unit_is_applied(heading, key, value):
    [place] = read(f"name;lat;lon;people;{heading}\nA;0;-51;10;18\n", tier=1)
    assert place[key] == pytest.approx(value)


def test_every_bad_row_is_reported_with_its_line():
    bad = "ILHA;0;-51;5;1;\nB;-51,3;0,1;5;1;\nC;0;-51;5;9;\n;0;-51;5;1;\nD;0;-51;muitos;1;\n"
    with pytest.raises(InputError) as caught:
        read(HEAD + ROWS + bad)
    text = str(caught.value)
    for words in (
        "Line 4: give a tier",
        "Line 5: the name “ILHA” is already on line 3",
        "Line 6: the latitude and longitude look swapped",
        "Line 7, Nível: This must be at most 5",
        "Line 8, Comunidade: This is required",
        "muitos",
    ):
        assert words in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Nome;Latitude;Habitantes\nA;0;5\n", "not found: Longitude"),
        ("Nome;Latitude;Longitude\nA;0;-51\n", "people or for the demand"),
        ("Nome;Latitude;Longitude;Demanda (kW)\nA;0;-51;4\n", "is a power"),
        (HEAD, "no communities"),
        (HEAD + "A;-51,2;0,1;5;1;\n", "Line 2: the latitude and longitude look swapped"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text, known=np.array([[0.0, -51.0]]))
