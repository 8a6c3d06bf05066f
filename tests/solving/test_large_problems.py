"""Ten times the usual size, against an identity or the same problem put another way."""

import json

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import relative_error
from materials_on_lines import MATERIALS
from open_scenes import regular_polygon

WAVE, THETA = sw.PlaneWave(degrees=-50), np.linspace(0, 2 * np.pi, 41)
SCREEN = sw.Screen([(0, 2), (2.5, 6)])


def row_of(count, boundary="soft"):
    return sw.Screen.grating(count=count, period=2, width=1, boundary=boundary)


def test_panels_and_corner_waves_agree_on_a_polygon_of_150_sides():
    panels, corner_waves = (
        sw.solve(regular_polygon(150, "hard"), WAVE, k=30, method=method).far_field(THETA)
        for method in (sw.Panels(1e-3), sw.CornerWaves(1e-6))
    )
    assert relative_error(panels, corner_waves) < 1e-3


@pytest.mark.parametrize("boundary", ["hard", MATERIALS["lined"]], ids=["hard", "lined"])
def test_a_cell_of_100_equal_strips_has_the_orders_of_one(boundary):
    count = 100
    cell = sw.Grating(row_of(count).intervals, 2 * count, boundary)
    many = sw.solve(cell, WAVE, k=10).orders
    one = sw.solve(sw.Grating([(0, 1)], 2, boundary), WAVE, k=10).orders
    expected = np.zeros((2, many.index.size), complex)
    expected[:, count * one.index - many.index[0]] = one.reflection, one.transmission
    np.testing.assert_allclose([many.reflection, many.transmission], expected, rtol=0, atol=2e-8)


def test_200_000_orders_carry_all_the_power():
    orders = sw.solve(sw.Grating([(0, 1)], 3), WAVE, k=2.1e5).orders
    assert orders.index.size > 200_000
    assert orders.reflectance.sum() + orders.transmittance.sum() == pytest.approx(1, abs=1e-8)
    assert orders.reflectance.sum() == pytest.approx(1 / 3, abs=1e-4)


def test_500_imperfect_strips_scatter_and_absorb_what_the_wave_loses():
    solution = sw.solve(row_of(500, MATERIALS["porous"]), WAVE, k=3)
    # |F|² has no harmonic beyond k times the span, so this rule is exact.
    scattered = solution.echo_width(np.linspace(0, 2 * np.pi, 4000, endpoint=False)).mean()
    lost = solution.far_field(WAVE.radians).imag / 3
    assert scattered + solution.absorption == pytest.approx(lost, rel=1e-7)


@pytest.mark.parametrize(
    ("geometry", "method"),
    [
        (SCREEN, sw.EdgeWaves()),
        (row_of(2, MATERIALS["lined"]), sw.EdgeWaves(1e-6)),
        (regular_polygon(4, "hard"), sw.CornerWaves()),
        (sw.Scene([sw.Wall([(0, 0), (0, 1)], "hard")], MATERIALS["lined"]), sw.Panels()),
    ],
    ids=["strips", "imperfect strips", "CornerWaves", "Panels"],
)
def test_a_sum_of_500_sources_is_reciprocal(geometry, method):
    x, weights = np.linspace(-3, 7, 500), np.exp(1j * np.arange(500) ** 2)
    array = sw.Superposition([(w, sw.LineSource(at, 2)) for w, at in zip(weights, x, strict=True)])
    solver = sw.Solver(geometry, k=8, method=method)
    each = solver.solve(sw.LineSource(1.5, 0.4)).field(x, 2)
    error = abs(solver.solve(array).field(1.5, 0.4) - weights @ each)
    assert error < 2 * method.tol * np.abs(each).sum()


def test_the_derivatives_by_600_ends_add_up_to_a_shift():
    solution = sw.solve(row_of(300), WAVE, k=10)
    shift = 10j * (WAVE.direction[0] - np.cos(THETA)) * solution.far_field(THETA)
    assert relative_error(solution.sensitivity(THETA).sum(axis=(1, 2)), shift) < 1e-7


def test_400_overlapping_solids_merge_into_a_frame():
    side = np.arange(100)
    places = [(n, 0) for n in side] + [(100, n) for n in side]
    places += [(100 - x, 100 - y) for x, y in places]
    square = np.array([(0, 0), (3, 0), (3, 3), (0, 3)])
    ring = sw.Scene([sw.Polygon(square + place, "hard") for place in places])
    whole = sw.Polygon(square * 103 / 3, "hard")
    ours, theirs = (sw.solve(each, WAVE, k=1e3, method=sw.CornerWaves()) for each in (ring, whole))
    assert relative_error(ours.far_field(THETA), theirs.far_field(THETA)) < 2e-8
    assert abs(ours.field(50, 50)) < 1e-8


def test_a_drawing_of_20_000_vertices_is_the_square_that_it_traces(tmp_path):
    steps = np.linspace(0, 100, 5000, endpoint=False) + 0.01j * np.sin(np.arange(5000)) - 50 - 50j
    outline = np.concatenate([steps * 1j**turn for turn in range(4)]) + 5e5 + 6e6j
    ring = np.column_stack([outline.real, outline.imag]).tolist()
    path = tmp_path / "caisson.geojson"
    path.write_text(json.dumps({"type": "Polygon", "coordinates": [[*ring, ring[0]]]}))
    (part,) = sw.read_scene(path, "hard", precision=0.1).parts
    corners = np.unique(np.round(part.vertices - np.array([5e5, 6e6])), axis=0)
    assert corners.tolist() == [[-50, -50], [-50, 50], [50, -50], [50, 50]]


def test_each_of_1000_receivers_has_the_loss_of_the_reverse_path():
    barrier = sw.Scene([sw.Wall([(0, 0), (0, 3)], "hard")], ground="hard")
    points = np.column_stack([np.linspace(2, 20, 1000), np.linspace(0.5, 4, 1000)])
    losses = sw.acoustics.insertion_loss(barrier, (-5, 0.5), points, [125]).insertion_loss
    for index in (0, 777, -1):
        reverse = sw.acoustics.insertion_loss(barrier, points[index], [(-5, 0.5)], [125])
        assert losses.values[0, index] == pytest.approx(reverse.insertion_loss.item(), abs=0.2)
