"""Rigid motion costs nothing, and nothing else is free."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from ..verification.models import CLAMPED, Model, rectangle
from .mechanics import ELASTIC, HARDENING, E, add_plate, distorted_patch, load_through, prism, warped_panel, whole

MODELS = {
    "one square": lambda: rectangle(10, 10, 1, 1),
    "one warped element": lambda: warped_panel(1),
    "flat grid": lambda: rectangle(30, 10, 3, 2),
    "distorted patch": distorted_patch,
    "warped panel": warped_panel,
    "folded section": lambda: prism([(0, 10), (0, 0), (20, 0), (20, 10)], 20, 1, 2),
}
TURN = Rotation.from_rotvec([1.9, -1.2, 1.4])  # 152 degrees


def rigid_increment(structure, positions):
    moved = TURN.apply(positions) + np.array([300, -50, 20]) - positions
    return structure.from_nodal(np.hstack([moved, np.tile(TURN.as_rotvec(), (len(moved), 1))]))


@pytest.mark.parametrize("name", MODELS)
def test_exactly_six_zero_energy_modes(name):
    stiffness = whole(MODELS[name]().structure(1.0, ELASTIC).stiffness()).toarray()
    scale = 1 / np.sqrt(np.diag(stiffness))

    energies = np.linalg.eigvalsh(stiffness * np.outer(scale, scale))

    assert np.abs(energies[:6]).max() < 1e-12
    assert energies[6] > 1e-6


@pytest.mark.parametrize("name", MODELS)
def test_no_force_after_a_large_rigid_rotation(name):
    model = MODELS[name]()
    structure = model.structure(1.0, HARDENING)

    force = structure.internal_force(rigid_increment(structure, model.nodes))

    assert np.abs(force).max() < 1e-12 * E * np.ptp(model.nodes)


def test_the_forces_of_a_yielded_shell_turn_with_it():
    panel = warped_panel()
    structure = panel.structure(1.0, HARDENING)
    structure.internal_force(0.02 * np.random.default_rng(1).standard_normal(structure.size))
    structure.commit()
    before = structure.internal_force(np.zeros(structure.size)).reshape(-1, 3)

    after = structure.internal_force(rigid_increment(structure, panel.nodes + structure.displacement)).reshape(-1, 3)

    assert structure.stresses().plastic_strain.min() > 0
    assert after == pytest.approx(TURN.apply(before), abs=1e-6 * np.abs(before).max())


def test_the_answer_does_not_depend_on_which_corner_of_an_element_comes_first():
    def tip_movement(shift):
        panel = warped_panel()
        model = Model(panel.nodes, np.roll(panel.quads, shift, axis=1))
        model.hold(panel.at[0], CLAMPED)
        model.spread(panel.at[-1], "uz", 150)
        structure = model.structure(1.0, HARDENING)
        load_through(structure, np.linspace(0.1, 1, 10))
        assert structure.stresses().plastic_strain.max() > 0
        return structure.displacement

    assert tip_movement(1) == pytest.approx(tip_movement(0), abs=1e-6)


def test_an_end_plate_stays_rigid_through_a_large_rotation():
    strip = rectangle(100, 10, 16, 1)
    strip.hold(strip.at[0], CLAMPED)
    plate = add_plate(strip, strip.at[-1], (120, 5, 7))
    strip.load(plate.reference, "uz", 60)
    structure = strip.structure(1.0, ELASTIC, rigid_bodies=[plate])

    load_through(structure, np.linspace(0.05, 1, 20))

    position, turn = strip.nodes + structure.displacement, structure.rotation[plate.reference]
    arms = strip.nodes[plate.nodes] - strip.nodes[plate.reference]
    assert Rotation.from_matrix(turn).magnitude() > 1
    assert position[plate.nodes] - position[plate.reference] == pytest.approx(arms @ turn.T, abs=1e-9)
