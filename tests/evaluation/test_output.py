"""Reading a solver's output: the right value or a refusal, never another value."""

import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rare_events.evaluation.command.output import _UnclearOutput, as_number, last_numbers

CLEAR = {
    # C and Fortran
    "1.0D-3": 1e-3,
    "step 4\n  G = -0.25d+02 mm\ndone\n": -25,
    "0.1234-101": 0.1234e-101,
    "-0.15E 01": -1.5,
    "1.5E+0003": 1500,
    "7\n-Infinity": -math.inf,
    "1.5-Infinity": -math.inf,
    "-1.#INF00": -math.inf,
    "margin: -.inf": -math.inf,
    # Nastran
    "2.5-3": 2.5e-3,
    "-4.5+2": -450,
    "FORCE,1,-7.-12": -7e-12,
    # Fields that only a sign keeps apart
    "1.0E+00-2.0E+00": -2,
    "0.1000E+00-0.1234-101": -0.1234e-101,
    "-812.2500-1204.5000": -1204.5,
    "12-2.5": -2.5,
    "STRESS-2.5E-1": -0.25,
    # Lists and tables
    "1 234.5": 234.5,
    "1.5,2.5": 2.5,
    "0.5,123.5": 123.5,
    "1.5,2": 2,
    "7,2.5": 2.5,
    "7,-2": -2,
    "1,2,3": 3,
    "1,5,converged": 5,
    "1.5,2.5,": 2.5,
    "1,0.5,\n2,2.5,": 2.5,
    "1;2;": 2,
    "NA,2.5": 2.5,
    "| 7 | 2.5 |": 2.5,
    "│7│2.5│": 2.5,
    "a=1,b=2": 2,
    '{"steps": 50, "margin": -2.5, "error": null}': -2.5,
    '{\n "margin": -2,\n "status": "ok"\n}': -2,
    "<g>2.5</g>": 2.5,
    "np.float64(2.5)": 2.5,
    "tensor([2.5], dtype=torch.float64)": 2.5,
    # Words around the number
    "-.5 in step2, for info": -0.5,
    "2024-01-05 12:30:01,123 INFO - 2.5": 2.5,
    "The margin is 2.5.": 2.5,
    "The margin is 2.5e-3...": 2.5e-3,
    "σ≈25": 25,
    "余量2.5": 2.5,
    "margin....-2.5": -2.5,
    "2.5\nsee job.1 and out.2.txt": 2.5,
    "'2.5'": 2.5,
    "2.5 [-]": 2.5,
    "2.5\nsolver v1.2.3 wrote /tmp/run2/job-1.dat on x86_64 (utf-8)": 2.5,
    "2.5\nWarnings: None\nnone of the bars has yielded": 2.5,
    "2.5\n*** finished ***\n" + "*" * 60 + "\n=== end ===\n,,,": 2.5,
    "\x1b[31m−3.\x1b[0m": -3,
    "–2.5": -2.5,
    **{f"G = -2.5 {unit}": -2.5 for unit in ("N/mm^2", "N/mm**2", "s-1", "m^(-2)", "N/mm2", "1/s")},
    **{f"-2.5{unit}": -2.5 for unit in ("mm", "MPa", "eV", "%", "°C", "N/mm2", "m²", "m^2", "d")},
}
UNCLEAR = [
    *["5.00000E-0033.00000E-003", "-812.25001204.5000", "STRESS12.5000", "case-25", "3-4"],
    *["2.5-34.5+2", "1.2345-32.500000", "1.2345-3123.4567", "1.2345-3.1234567"],
    *["-1.234,56", "-1,5, converged", "G = -1,5", "2,5E-03", "1,5;2,5", "-,5", "-1,5 mm"],
    *["-1,234.5", "1,234,567", "1,23,456.5", "1'234.5", "1\u202f234.5", "1_000", "7\n２.５"],
    *["G = - 2.5", "2.5-", "\ufffd2.5", "2.5E", "2.5E-", "2.5 E-3", "2.5 x 10^-3", "2.5×10³"],
    *["2,2500.5,(1234.567)", "2.53(4)"],
    *["2.5 + 0.3i", "2.5 ± 0.1", "2.5 +/- 0.1", "1/2", "12:30:01", "1.2.3", "0x1.8p+1", "0x1F"],
]
MISSING = [
    *['{"iterations": 50, "margin": null}', '{\n "iterations": 50,\n "margin": null\n}'],
    *["7,NA", "7 N/A", "7;#DIV/0!", "7,--", "[7, None]", "7 <NA>", "step 7\nmargin is None"],
    *["7,", "step,margin\n0.5,", "step\tmargin\n7\t", "step 7\nmargin = ", "step 7, margin:"],
    *["5\n-1.#IND00", "5\n1.#QNAN", "5\nNaNQ", "5 -nan(ind)", "1.5NaN"],
]


@pytest.mark.parametrize(("text", "number"), CLEAR.items())
def test_the_last_number(text, number):
    assert last_numbers(text)[-1] == number


@pytest.mark.parametrize("text", UNCLEAR)
def test_text_that_could_mean_two_numbers_is_shown_and_refused(text):
    with pytest.raises(_UnclearOutput, match="give a read function") as caught:
        last_numbers(text)
    assert repr(text.splitlines()[-1]) in str(caught.value)


@pytest.mark.parametrize("text", MISSING)
def test_a_missing_value_is_nan(text):
    assert math.isnan(last_numbers(text)[-1])


@pytest.mark.parametrize("text", ["", "no result", "step 3\nG = ********", "  1.5********"])
def test_no_number_and_an_overflowed_field_are_not_called_unclear(text):
    with pytest.raises(ValueError, match=r"no number|too wide") as caught:
        last_numbers(text)
    assert not isinstance(caught.value, _UnclearOutput)


def test_every_component_of_a_system_must_be_clear_and_keeps_its_place():
    assert last_numbers("1,5 2.5")[-1] == 2.5
    with pytest.raises(_UnclearOutput):
        last_numbers("1,5 2.5", system=True)
    for text in ("1.5,,2.5", "1.5 NA 2.5", "[1.5, null, 2.5]"):
        assert last_numbers(text, system=True) == pytest.approx([1.5, math.nan, 2.5], nan_ok=True)


def test_text_from_a_read_function_follows_the_same_rule():
    assert as_number(" 2.5-3 ") == 2.5e-3
    assert math.isnan(as_number("NA"))
    for text in ("1,5", "1.5 2.5"):
        with pytest.raises(_UnclearOutput):
            as_number(text)


# A style writes a value as text, and also gives the number that this text stands for.


def c(form):
    return lambda value: (form % value, float(form % value))


def fortran(letter, plus="+"):
    def write(value):
        digits, exponent = f"{abs(value):.5e}".replace(".", "").split("e")
        exponent = int(exponent) + 1
        end = f"{letter}{exponent:+03d}".replace("+", plus)
        text = f"{'-' * (value < 0)}0.{digits}{end if abs(exponent) < 100 else f'{exponent:+d}'}"
        return text, float(f"{value:.5e}")

    return write


def nastran(value):
    """It fills its eight columns."""
    for decimals in range(5, -1, -1):
        digits, exponent = f"{value:#.{decimals}e}".split("e")
        if len(text := f"{digits}{int(exponent):+d}") <= 8:
            break
    return text, float(f"{digits}e{exponent}")


def locale(thousands, point):
    marks = {ord(","): thousands, ord("."): point}
    return lambda value: (f"{value:,.2f}".translate(marks), float(f"{value:.2f}"))


STANDARD = [
    *map(c, ["%r", "%g", "%.17g", "%.4f", "%+.5E", "%#.0f", "%.0f"]),
    *[fortran("E"), fortran("D"), fortran("E", plus=" "), nastran],
]
LOCAL = [locale(*marks) for marks in [",.", ".,", "'.", "\u202f,", "\xa0.", " ,", ("", ",")]]
VALUES = st.builds(
    lambda digits, exponent: digits * 10.0**exponent,
    st.integers(-(10**7), 10**7).filter(bool),
    st.integers(-9, 1) | st.integers(-120, 120),
)
LINES = ["{}", "G = {} N/mm^2", "step 12\n  7   {}\ndone", '{{"n": 3, "g": {}}}', "1.5;{}", "g:{}."]


@settings(max_examples=400)
@given(VALUES, st.sampled_from(STANDARD), st.sampled_from(LINES))
def test_what_c_fortran_and_nastran_write_is_read(value, style, line):
    text, meant = style(value)
    assert last_numbers(line.format(text))[-1] == meant


@settings(max_examples=400)
@given(VALUES, st.sampled_from(LOCAL), st.sampled_from([*LINES, "{}, converged"]))
def test_a_local_form_is_never_another_value(value, style, line):
    text, meant = style(value)
    with suppress(_UnclearOutput):
        assert last_numbers(line.format(text))[-1] == meant


@settings(max_examples=400)
@given(
    st.lists(VALUES, min_size=2, max_size=4),
    st.sampled_from([c("%.4f"), c("%.5E"), fortran("E"), fortran("E", plus=" "), nastran]),
)
def test_fields_that_touch_are_never_other_values(values, style):
    texts, meant = zip(*map(style, values), strict=True)
    with suppress(_UnclearOutput):
        assert last_numbers("".join(texts), system=True) == list(meant)


@settings(max_examples=200)
@given(st.text() | st.text("0123456789.,+-eE :;*/"))
def test_any_text_gives_numbers_or_a_reason(text):
    try:
        assert all(isinstance(number, float) for number in last_numbers(text))
    except ValueError as error:
        assert any(why in str(error) for why in ("no number", "too wide", "read function"))
