import numpy as np
import pytest

from . import large_displacement, linear, plastic
from .comparison import TOLERANCE, PathComparison, compare_meshes, compare_path

SLOW = {"slit_annular_plate", "pullout_cylinder", "pinched_semicylinder", "hinged_roof_t6p35"}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in large_displacement.PROBLEMS]
)
def test_sze_liu_and_lo(name):
    assert compare_path(name).error <= TOLERANCE


@pytest.mark.parametrize(("problem", "quantity"), linear.PROBLEMS)
def test_abaqus_benchmarks_guide(problem, quantity):
    comparison = compare_meshes(problem, quantity)

    assert comparison.as_close_as_s4r
    assert comparison.settles


@pytest.mark.parametrize("name", plastic.PROBLEMS)
def test_plastic_checks(name):
    _, ours, published = zip(*plastic.PROBLEMS[name](), strict=True)

    assert ours == pytest.approx(published, rel=TOLERANCE)


@pytest.mark.parametrize("loads", [[0.5, 0.8, 1], [1, 0.2, 0.9]], ids=["rising", "snapping"])
def test_the_comparison_notices_a_path_that_is_five_per_cent_off(loads):
    published = np.column_stack([loads, [1, 2, 3]])
    exact = np.vstack([[0, 0], published])

    assert PathComparison("", "", [], published, exact).error < 1e-12
    assert not PathComparison("", "", [], published, exact * [1, 0.95]).passes
