from decimal import Decimal
from functools import partial

import pytest
from babel.numbers import format_decimal
from django.core.exceptions import ValidationError
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from ui import formats
from ui.fields import NumberField, PercentField, WholeNumberField
from ui.templatetags.ui import town


@pytest.mark.parametrize(
    ("language", "text", "value"),
    [
        ("pt-br", "1.234,56", "1234.56"),
        ("pt-br", "1.234", "1234"),
        ("pt-br", "1,234", "1.234"),
        ("pt-br", "0.302", "0.302"),
        ("pt-br", "12.5", "12.5"),
        ("pt-br", "1,234.56", "1234.56"),
        ("pt-br", "R$ 1 234,5", "1234.5"),
        ("en", "1,234", "1234"),
        ("en", "1.234", "1.234"),
        ("en", "1.234,56", "1234.56"),
        ("en", "0,302", "0.302"),
    ],
)
def test_numbers_are_read_as_the_user_means_them(language, text, value):
    with translation.override(language):
        assert NumberField().clean(text) == Decimal(value)


@pytest.mark.parametrize("text", ["abc", "1.2.3", "1,23,4", "NaN", "1e5", ",", "9" * 40, "-1"])
def test_other_text_is_refused(text):
    with pytest.raises(ValidationError):
        NumberField().clean(text)


@given(st.decimals(0, 10**9, places=3), st.sampled_from(["pt-br", "en"]))
def test_what_is_shown_reads_back(value, language):
    with translation.override(language):
        assert formats.parse_number(formats.number(value, 3)) == value
        assert NumberField().clean(NumberField().prepare_value(value)) == value


def test_percentages_clean_to_fractions_and_have_limits():
    with translation.override("pt-br"):
        assert PercentField().clean("3.373") == Decimal("0.03373")
        assert PercentField().prepare_value(0.007) == "0,7"
    with pytest.raises(ValidationError, match="at most 100 %"):
        PercentField().clean("1400")


def test_counts_are_whole():
    with pytest.raises(ValidationError, match="whole number"):
        WholeNumberField().clean("2.5")


def test_money_rounds_half_up_and_never_shows_minus_zero():
    with translation.override("pt-br"):
        assert formats.money(1234.565, "BRL") == "R$\xa01.234,57"
        assert formats.money(-0.001, "BRL") == "R$\xa00,00"


def test_a_capital_is_not_named_twice():
    places = ("Porto, Porto", "Maia, Porto", "10, 10", None)
    assert [town(place) for place in places] == ["Porto", "Maia, Porto", "10, 10", ""]


@pytest.mark.parametrize("language", ["en", "pt-br", "pt-pt", "es-co"])
@given(
    value=st.floats(-1e15, 1e15) | st.sampled_from([0, -0.004, 1000, 1234.5, 1e-7]), places=st.integers(0, 6)
)
def test_numbers_are_written_as_babel_writes_them(language, value, places):
    with translation.override(language):
        babel = partial(format_decimal, formats.rounded(value, places), locale=formats.active_locale())
        assert formats.number(value, places) == babel("#,##0." + "0" * places if places else "#,##0")
        assert formats.short_number(value, places) == babel("#,##0." + "#" * places)
        assert formats.short_number(value, places, grouped=False) == babel("0." + "#" * places)
