import gmpy2
import pytest
from gmpy2 import mpfr, mpq

from breitcli.numerics.closed_form import ClosedForm, recognise
from breitcli.numerics.precision import power_of_two, working


@pytest.fixture(autouse=True)
def wide():
    with working(300):
        yield


def test_forms_are_found_and_their_logarithms_factored():
    value = mpq(-35, 144) + (gmpy2.const_euler() - gmpy2.log(12)) * 3 / 7
    assert str(recognise(value, 12, 100, 200)) == "-35/144 + 3*gamma_E/7 - 6*ln(2)/7 - 3*ln(3)/7"
    assert recognise(mpfr(22) / 7, 12, 100, 200) == ClosedForm(mpq(22, 7))
    assert recognise(power_of_two(-250), 12, 100, 200) == ClosedForm(mpq(0))


def test_what_the_further_digits_do_not_confirm_is_no_form():
    for value in gmpy2.const_pi(), mpq(1, 3) + power_of_two(-150), power_of_two(-150):
        assert recognise(value, 2, 100, 200) is None


@pytest.mark.parametrize(
    ("form", "text", "latex"),
    [
        (ClosedForm(mpq(0)), "0", "0"),
        (ClosedForm(mpq(1)), "1", "1"),
        (ClosedForm(mpq(-1, 8)), "-1/8", r"-\frac{1}{8}"),
        (ClosedForm(mpq(0), mpq(-1), ((5, mpq(2)),)), "-gamma_E + 2*ln(5)", r"-\gamma_E + 2\ln 5"),
    ],
)
def test_spelling(form, text, latex):
    assert (str(form), form.latex()) == (text, latex)
