"""The case files, saved results and pickles of release 1.1 still mean what they meant."""

import json
import operator
import pickle
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import screenwave as sw
from fresh_process import run
from screenwave._cli import main, pictures

DATA = Path(__file__).parents[1] / "data" / "release-1.1"
WRITTEN = json.loads((DATA / "written.json").read_text("utf-8"))
each_pickle = pytest.mark.parametrize("protocol", [2, 5])

# Twice what is promised: K_d to 0.01 in a scene and 0.005 on a line, times the highest wave, and a
# band to 0.1 dB. The rest are solved to 1e-7 or better, but include the levels of faint fields.
ALLOWED = {"seas": 0.02 * 1.2, "breakwater": 0.01 * 2, "sound": 0.2, "traffic": 0.2}
USUALLY_ALLOWED = 1e-5
# A later release may do better at these.
OF_THE_METHOD = {"unknowns", "error_estimate", "error", "method", "screenwave_version"}


def saved(name):
    return sw.open_dataset(DATA / f"{name}.nc")


def assert_holds(fresh, old, allowed=USUALLY_ALLOWED):
    """A later release may add names."""
    assert set(old.variables) <= set(fresh.variables)
    assert set(old.attrs) <= set(fresh.attrs)
    for name in set(old.variables) - OF_THE_METHOD:
        assert fresh[name].dims == old[name].dims, name
        assert fresh[name].attrs.get("units") == old[name].attrs.get("units"), name
        if old[name].dtype.kind in "fc":
            np.testing.assert_allclose(fresh[name], old[name], 0, allowed, err_msg=name)
        else:
            assert fresh[name].values.tolist() == old[name].values.tolist(), name
    for name in set(old.attrs) - OF_THE_METHOD - {"conventions"}:
        assert np.ravel(fresh.attrs[name]).tolist() == pytest.approx(
            np.ravel(old.attrs[name]).tolist()
        ), name


@pytest.mark.usefixtures("sandbox")
@pytest.mark.parametrize("case", sorted(file.stem for file in DATA.glob("*.toml")))
def test_a_case_writes_what_it_wrote(case, monkeypatch):
    monkeypatch.setattr(pictures, "_MOST_SAMPLES", 40)
    then = WRITTEN[case]
    arguments = [then["command"], str(DATA / f"{case}.toml"), "--out", ".", "--json"]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert (result.exit_code, result.stderr) == (0, "")
    assert set(then["json"]) <= set(json.loads(result.stdout))
    for file, header in then["files"].items():
        assert Path(file).is_file()
        if file.endswith(".csv"):
            columns = Path(file).read_text("utf-8").splitlines()[0]
            assert set(header.split(",")) <= set(columns.split(",")), file
        elif file.endswith(".nc"):
            allowed = ALLOWED.get(case, USUALLY_ALLOWED)
            assert_holds(sw.open_dataset(file), sw.open_dataset(DATA / file), allowed)


# The last value of one variable in each file.
LAST_VALUES = {
    "beam-near-field": ("field", 0.249246 - 0.348451j),
    "beams-sweep": ("far_field_sensitivity", 6.295924 - 9.553083j),
    "breakwater": ("diffraction_coefficient", 0.447167),
    "breakwater-points": ("wave_height", 0.64672),
    "functions-and-sums": ("field", -0.82143 - 1.114278j),
    "grating-sweep": ("absorptance", 0.424968),
    "harbour": ("wave_height", 1.636039),
    "light": ("monostatic_db", -23.226326),
    "order": ("reflection", -0.003039 - 0.327063j),
    "radar": ("echo_width_db", -23.071431),
    "scene-sweep": ("far_field", -0.69999 - 0.458263j),
    "seas": ("wave_height", 0.871636),
    "seas-points": ("diffraction_coefficient", 1.009916),
    "sound": ("overall", 8.0864),
    "traffic": ("insertion_loss", 3.668116),
    "wedge": ("field", -0.004205 - 0.904463j),
    "wedge-near-field": ("field", -0.542292 - 0.80448j),
}


@pytest.mark.parametrize("name", LAST_VALUES)
def test_a_saved_result_opens(name):
    data, (variable, value) = saved(name), LAST_VALUES[name]
    assert (data.screenwave_format, data.screenwave_version) == (1, "1.1.0")
    assert data[variable].values.flat[-1] == pytest.approx(value, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "plot"),
    [
        ("grating-sweep", sw.plot.orders),
        ("radar", sw.plot.echo_width),
        ("sound", sw.plot.insertion_loss),
    ],
)
@pytest.mark.usefixtures("sandbox")
def test_a_saved_result_can_be_drawn(name, plot):
    assert plot(saved(name)).has_data()


def lining(k):
    return 0.1 * k


def fence():
    return sw.Scene([sw.Wall([(0, 0), (0, 1)], sw.Impedance(admittance=lining))], "hard")


BEAM = sw.GaussianBeam(waist=5, focus=(0, 0.5), degrees=-45)
SUM = sw.LineSource(-1, 1) - 0.5j * sw.PlaneWave(degrees=-30)


def made_in_python():
    """The kinds of dataset that no case file gives."""
    waves = [SUM, BEAM]
    return {
        "functions-and-sums": sw.sweep(fence(), k=[3, 4], waves=waves, points=[(2, 1)], tol=1e-8),
        "beam-near-field": sw.solve(sw.Screen([(0, 1)]), BEAM, k=3).near_field([0, 1], [-2, -1]),
    }


def test_what_python_saved_is_what_it_makes():
    for name, fresh in made_in_python().items():
        assert_holds(fresh, saved(name))
    assert saved("functions-and-sums").material_value.values.ravel() == pytest.approx([0.3, 0.4])


def problems():
    """One of each new thing that pickles and can be compared."""
    felt, sheet = sw.Impedance(reflection=0.6), sw.Sheet(conductance=2, permeability=1 + 0.5j)
    wall = sw.Wall([(0, 0), (0, 1), (1, 2)], left=[felt, "soft"], right="hard")
    solid = sw.Polygon([(2, 1), (3, 1), (3, 2)], ["hard", felt, "soft"])
    return [
        *(felt, sw.Impedance(admittance=0.5), sw.Impedance(impedance=3 + 4j)),
        *(sheet, sw.Sheet(reflection=0.4, transmission=0.3), sw.Impedance(impedance=np.sqrt)),
        sw.acoustics.porous(200e3),
        sw.acoustics.porous(20e3, 0.1, model="delany-bazley", speed=340),
        *(wall, solid, sw.Wall([(0, 0), (1, 0)], "hard", infinite="end")),
        sw.Scene([wall, solid, sw.Screen([(5, 6)], sheet).placed(origin=(0, 1))], ground=felt),
        sw.Aperture([(-np.inf, -3), (0, 2)], felt),
        sw.Grating([(0, 0.3), (0.5, 0.6)], 1, sheet).placed(origin=(3, 1), degrees=20),
        *(BEAM, sw.GaussianBeam(waist=1, direction=(3, -4)), SUM),
        *(sw.CornerWaves(1e-10), sw.Panels(1e-3)),
        sw.water.RegularWave(period=9, depth=12, bearing=315, height=2),
        sw.water.RandomSea(peak_period=11, gamma=2, spreading=15, depth=12, degrees=0, height=1),
    ]


# Of each pickled solution at (2, 1), and of the pickled grating's three orders.
FIELDS = [
    0.0590811 + 0.4005669j,
    -0.7294037 - 0.8755029j,
    -0.7866801 - 0.0931379j,
    0.0095543 - 1.2359289j,
]
SHARES = [0.0304463, 0.5838916, 0.0304463]


def unpickled(protocol):
    return pickle.loads((DATA / f"protocol-{protocol}.pickle").read_bytes())


@each_pickle
def test_pickled_problems_are_what_they_were(protocol):
    held = unpickled(protocol)
    assert held["problems"] == problems()
    assert list(map(repr, held["problems"])) == list(map(repr, problems()))
    assert held["problems"][6].impedance(500) == pytest.approx(4.08 + 4.72j, abs=0.01)

    drawn = held["drawn"]
    assert drawn == sw.read_scene(DATA / "site.csv", "hard")
    assert drawn.notes == ("cut off inside a solid or the ground: site.csv, from line 7",)
    with pytest.warns(UserWarning, match="a Screen in the scene is soft"):
        sw.Solver(held["soft_scene"], period=9, depth=12)

    sea = held["spectrum"]
    assert (sea.height, sea.bearing, sea.depth) == pytest.approx((0.8, 270, 12), abs=0.005)
    gap = sw.Aperture([(-50, 50)]).placed(degrees=90)
    assert sw.water.diffraction_coefficient(gap, sea, 200, 0) == pytest.approx(0.671, abs=0.01)


@each_pickle
def test_pickled_solutions_give_what_they_gave(protocol):
    held = unpickled(protocol)
    solutions = held["solutions"]
    assert [solution.method for solution in solutions] == [
        sw.Panels(1e-7),
        sw.CornerWaves(1e-8),
        sw.EdgeWaves(1e-8),
        sw.EdgeWaves(1e-8),
    ]
    assert [solution.field(2, 1) for solution in solutions] == pytest.approx(FIELDS, abs=1e-6)
    assert held["solver"].solve(SUM).field(2, 1) == pytest.approx(FIELDS[0], abs=1e-6)
    assert held["bound_method"](0).transmittance == pytest.approx(SHARES[1], abs=1e-6)

    orders, one = held["orders"], held["order"]
    assert orders.index.tolist() == [-1, 0, 1]
    assert orders.transmission_degrees == pytest.approx([-143.130102, -90, -36.869898])
    assert orders.transmittance == pytest.approx(SHARES, abs=1e-6)
    assert orders.absorptance == pytest.approx(1 - sum(SHARES) - orders.reflectance.sum(), abs=1e-5)
    assert (one.index, one.absorptance) == (1, orders.absorptance)


@each_pickle
def test_pickled_functions_and_classes_are_found(protocol):
    names = unpickled(protocol)["names"]
    assert len(names) == 108
    for name, value in names.items():
        assert value == operator.attrgetter(name.partition(".")[2])(sw)


def test_a_pickle_opens_before_the_package_is_imported():
    code = """
        import pickle, sys
        print(format(pickle.load(sys.stdin.buffer)["solutions"][0].field(2, 1), ".4f"))
        """
    data = (DATA / "protocol-5.pickle").read_bytes()
    assert run(code, data=data, prelude="") == format(FIELDS[0], ".4f")
