"""The Galerkin method against the numbers of the paper's section 7."""

import csv
from pathlib import Path

import numpy as np
import pytest

import screenwave as sw
from screenwave._paper.published import published_table
from screenwave._paper.setup import FIVE_STRIPS, WAVES, circle

LINES = (Path(__file__).parents[1] / "data" / "galerkin-table1.csv").read_text("utf-8").splitlines()
RECOMPUTED = {(row["incidence"], int(row["k"])): row for row in csv.DictReader(LINES[1:])}


def solvers(k):
    return [sw.Solver(FIVE_STRIPS, k=k, method=sw.Galerkin(degree=degree)) for degree in (5, 7)]


def test_unknowns():
    counts = [sw.Solver(FIVE_STRIPS, k=10, method=sw.Galerkin(degree=p)).unknowns for p in range(8)]
    assert counts == [20, 70, 130, 220, 320, 450, 590, 760]


@pytest.mark.parametrize(("incidence", "k"), published_table(1))
def test_table1(incidence, k):
    coarse_solver, fine_solver = solvers(k)
    coarse, fine = coarse_solver.solve(WAVES[incidence]), fine_solver.solve(WAVES[incidence])
    error = coarse.energy_distance(fine)
    recomputed = RECOMPUTED[incidence, k]
    assert error == pytest.approx(float(recomputed["error"]), rel=2e-3)
    assert error / fine.energy_norm() == pytest.approx(
        float(recomputed["relative_error"]), rel=2e-3
    )
    published = published_table(1)[incidence, k]["condition_number"]
    assert coarse_solver.condition_number == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize(("incidence", "k"), published_table(2))
def test_table2(incidence, k):
    wave = WAVES[incidence]
    coarse, fine = (solver.solve(wave).far_field(circle(wave, 50_000)) for solver in solvers(k))
    published = published_table(2)[incidence, k]
    assert np.abs(coarse - fine).max() == pytest.approx(published["error"], rel=0.05)
    assert np.abs(fine).max() == pytest.approx(published["maximum"], rel=0.005)


def test_the_papers_sampling_misses_the_peak():
    wave = WAVES["non-grazing"]
    solution = sw.solve(FIVE_STRIPS, wave, k=2560, method=sw.Galerkin(degree=7))
    assert abs(solution.far_field(wave.radians)) == pytest.approx(1.0236e5, rel=1e-4)
