import pytest

from dmimo import InputError
from dmimo.base.units import (
    format_db,
    format_gain,
    format_power,
    format_rate,
    parse_frequency,
    parse_rate,
    rate_as_typed,
)


@pytest.mark.parametrize("text", ["500k", "500 kbit/s", "0.5M", ".5 Mbps", "500K", "5e5", " 500000 ", 500_000])
def test_rates_as_people_type_them(text):
    assert parse_rate(text) == 500_000


@pytest.mark.parametrize("text", ["", "fast", "-5k", "0", "1,5M", "500 kB/s", "nan", "1e999", None, "5 kHz"])
def test_what_is_no_rate_is_refused(text):
    with pytest.raises(InputError, match="500k"):
        parse_rate(text)


@pytest.mark.parametrize(("bps", "text"), [(950, "950"), (512_345, "512.345k"), (1.1 * 1e6, "1.1M")])
def test_a_rate_for_a_field_loses_no_digit(bps, text):
    assert rate_as_typed(bps) == text


def test_frequencies():
    assert [parse_frequency(text) for text in ("3.5G", "200 kHz", "2e9")] == [3.5e9, 200e3, 2e9]


@pytest.mark.parametrize(
    ("bps", "text"), [(1e-6, "0 bit/s"), (950, "950 bit/s"), (512_345, "512 kbit/s"), (999_900, "1 Mbit/s")]
)
def test_rates_are_shown_to_three_digits(bps, text):
    assert format_rate(bps) == text


def test_decibels():
    assert [format_db(value) for value in (100, 0.999, 0.5, 0)] == ["20.0 dB", "0.0 dB", "−3.0 dB", "−∞ dB"]


def test_gains():
    gains = [format_gain(new, 100) for new in (112.4, 104.26, 99.999, 90)]
    assert gains == ["+12%", "+4.3%", "+0.0%", "−10%"]
    assert format_gain(5, 0) == "from nothing"


def test_powers_take_the_unit_of_their_rounded_value():
    watts = [10_000, 0.9996, 0.25, 1.234e-5, 1.5e-8, 1e-12]
    assert list(map(format_power, watts)) == ["10000 W", "1 W", "250 mW", "12.3 µW", "15 nW", "0 W"]
