"""The loops over nodes and elements. Each writes only to its own range, so threads never race."""

import math

from ..jit import Array, kernel, step
from .kinematics import SHEAR, STRAINS, add_stress_stiffness, measure_strains, nodal_forces, pose_of, strain_gradients
from .vectors import Vector, add, cross, dot, mix, put, subtract, turned, vector
from .wall import Wall, commit_wall, spring_forces, wall_forces, wall_tangent

PADDED = 20  # the strains, padded with zeros to whole machine vectors


@step
def _spin(rotation: Array, spin: Vector, result: Array) -> None:
    """Rodrigues' formula."""
    squared = dot(spin, spin)
    sine, versine = 1.0 - squared / 6.0 * (1.0 - squared / 20.0), 0.5 - squared / 24.0 * (1.0 - squared / 30.0)
    if squared > 1e-4:
        angle = math.sqrt(squared)
        sine, versine = math.sin(angle) / angle, 2.0 * math.sin(0.5 * angle) ** 2 / squared
    for axis in range(3):
        old = (rotation[0, axis], rotation[1, axis], rotation[2, axis])
        once = cross(spin, old)
        result[0, axis], result[1, axis], result[2, axis] = add(old, mix(sine, once, versine, cross(spin, once)))


@kernel
def move_nodes(increment: Array, owner: Array, arm: Array, old: tuple[Array, Array], new: tuple[Array, Array]) -> None:
    """Displacements and rotations after `increment`. A node of a rigid body swings on its arm about the reference."""
    for node in range(len(owner)):
        own = increment[owner[node]]
        _spin(old[1][node], (own[3], own[4], own[5]), new[1][node])
        swing = subtract(turned(new[1][node], vector(arm[node])), turned(old[1][node], vector(arm[node])))
        put(new[0][node], 0, add(vector(old[0][node]), add(vector(own), swing)))


@kernel
def record_unloaded(elements: Array, state: tuple[Array, Array], strain: Array) -> None:
    for e in range(len(elements)):
        element = elements[e]
        measure_strains(element, pose_of(element, state[0], state[1]), strain)
        for k in range(STRAINS):
            element.unloaded[k] += strain[k]


@kernel
def element_forces(
    start: int,
    stop: int,
    wall: Wall,
    elements: Array,
    plastic: Array,
    state: tuple[Array, Array],
    scratch: Array,
    forces: Array,
    flow: Array,
) -> None:
    strain, force = scratch[0], scratch[1]
    for e in range(start, stop):
        element = elements[e]
        pose = pose_of(element, state[0], state[1])
        measure_strains(element, pose, strain)
        flow[e] = wall_forces(wall, element, plastic[e], strain, force)
        nodal_forces(element, pose, force, forces[e])


@kernel
def gather_forces(quads: Array, forces: Array, owner: Array, arm: Array, rotation: Array, total: Array) -> None:
    """Sum the elements' forces at the nodes that own the freedoms."""
    for e in range(len(quads)):
        for corner in range(4):
            node, force = quads[e, corner], forces[e]
            own, first = total[owner[node]], 6 * corner
            for k in range(6):
                own[k] += force[first + k]
            if dot(vector(arm[node]), vector(arm[node])) > 0.0:
                pull = (force[first], force[first + 1], force[first + 2])
                put(own, 3, add((own[3], own[4], own[5]), cross(turned(rotation[node], vector(arm[node])), pull)))


@kernel
def commit_elements(
    start: int, stop: int, wall: Wall, elements: Array, plastic: Array, state: tuple[Array, Array], scratch: Array
) -> None:
    for e in range(start, stop):
        element = elements[e]
        measure_strains(element, pose_of(element, state[0], state[1]), scratch[0])
        commit_wall(wall, element, plastic[e], scratch[0], scratch[1])


@step
def _material_stiffness(
    element: Array, section: Array, material: float, gradient: Array, row: Array, stiffness: Array
) -> None:
    """stiffness = gradient . moduli . gradient"""
    for a in range(24):
        spring_forces(element, gradient[a], row)
        for k in range(SHEAR, STRAINS):
            row[k] *= material
        for k in range(SHEAR):
            total = 0.0
            for m in range(SHEAR):
                total += section[k, m] * gradient[a, m]
            row[k] = total
        for b in range(a + 1):
            total = 0.0
            for k in range(PADDED):
                total += row[k] * gradient[b, k]
            stiffness[a, b] = stiffness[b, a] = total


@step
def _link_to_reference(stiffness: Array, first: int, arm: Vector, pull: Vector) -> None:
    """Rewrite one corner's freedoms as those of its rigid body, about whose reference it has this arm."""
    for a in range(24):
        lever = cross(arm, (stiffness[a, first], stiffness[a, first + 1], stiffness[a, first + 2]))
        for k in range(3):
            stiffness[a, first + 3 + k] += lever[k]
    for b in range(24):
        lever = cross(arm, (stiffness[first, b], stiffness[first + 1, b], stiffness[first + 2, b]))
        for k in range(3):
            stiffness[first + 3 + k, b] += lever[k]
    for a in range(3):
        stiffness[first + 3 + a, first + 3 + a] -= dot(arm, pull)
        for b in range(3):
            stiffness[first + 3 + a, first + 3 + b] += 0.5 * (arm[a] * pull[b] + pull[a] * arm[b])


@step
def _scatter(stiffness: Array, owners: Array, slots: Array, start: int, stop: int, columns: Array, data: Array) -> None:
    """Add into the lower triangle, in the columns of the owners from `start` to `stop`."""
    for j in range(4):
        if not start <= owners[j] < stop:
            continue
        for i in range(4):
            if owners[i] < owners[j]:
                continue
            for c in range(6):
                place = columns[6 * owners[j] + c] + 6 * slots[i, j] - c
                for r in range(c if owners[i] == owners[j] else 0, 6):
                    data[place + r] += stiffness[6 * j + c, 6 * i + r]


@kernel
def assemble_tangent(
    start: int,
    stop: int,
    wall: Wall,
    elements: Array,
    plastic: Array,
    state: tuple[Array, Array],
    scratch: tuple[Array, Array, Array, Array],
    arm: Array,
    pattern: tuple[Array, Array, Array],
    material: float,
    data: Array,
) -> None:
    """Fill the columns of the owners from `start` to `stop`. An element on the border is worked out by both sides."""
    vectors, section, gradient, stiffness = scratch
    strain, force, row, nodal = vectors[0], vectors[1], vectors[2], vectors[3]
    owners, slots, columns = pattern
    for place in range(columns[6 * start], columns[6 * stop]):
        data[place] = 0.0
    for e in range(len(elements)):
        mine = False
        for corner in range(4):
            mine |= start <= owners[e, corner] < stop
        if not mine:
            continue
        element = elements[e]
        pose = pose_of(element, state[0], state[1])
        measure_strains(element, pose, strain)
        wall_tangent(wall, element, plastic[e], strain, force, section, material)
        strain_gradients(element, pose, gradient)
        _material_stiffness(element, section, material, gradient, row, stiffness)
        add_stress_stiffness(element, pose, force, stiffness)
        for corner in range(4):
            node, first = element.nodes[corner], 6 * corner
            if dot(vector(arm[node]), vector(arm[node])) > 0.0:
                nodal_forces(element, pose, force, nodal)
                pull = (nodal[first], nodal[first + 1], nodal[first + 2])
                _link_to_reference(stiffness, first, turned(state[1][node], vector(arm[node])), pull)
        _scatter(stiffness, owners[e], slots[e], start, stop, columns, data)
