"""Interrupts, threads, forks, other processes and long runs."""

import ctypes
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import screenwave as sw
from fresh_process import imports_for, run

SCREEN = sw.Screen([(0, 2), (2.5, 6)])
WAVE = sw.PlaneWave(degrees=-45)
LINING = sw.Impedance(admittance=0.4 - 0.3j)
BEAM = sw.GaussianBeam(waist=0.6, focus=(1, 1), degrees=-70)
SUM = WAVE + 2j * sw.LineSource(-1, 2)
TRIANGLE = sw.Polygon([(3, 0.5), (4, 1), (3, 2)], "hard")
BARRIER = sw.Scene([sw.Wall([(0, 0), (0, 1)], left=LINING, right="hard")], ground=LINING)

# A geometry, a wave and a method for each way of solving.
PROBLEMS = {
    "EdgeWaves": (SCREEN, WAVE, sw.EdgeWaves()),
    "Galerkin": (SCREEN, WAVE, sw.Galerkin(degree=3)),
    "CornerWaves": (TRIANGLE, SUM, sw.CornerWaves(1e-4)),
    "Panels": (BARRIER, SUM, sw.Panels(1e-2)),
    "imperfect strips": (sw.Screen(SCREEN.intervals, LINING), SUM, sw.EdgeWaves(1e-3)),
    "grating": (sw.Grating(SCREEN.intervals, 7, "hard"), WAVE, sw.EdgeWaves(1e-4)),
    "beam": (SCREEN, BEAM, sw.EdgeWaves(1e-4)),
}
each_problem = pytest.mark.parametrize(
    ("geometry", "wave", "method"), PROBLEMS.values(), ids=PROBLEMS
)

LONG_ROW = "row(300), k=10"
SQUARE = "polygon(4), k=50, method=sw.CornerWaves(1e-3)"
CELL = "sw.Grating(row(100).intervals, 200), k=10"
ON_GRASS = "barrier(LINING), k=2, tol=1e-2"
SEA = "sw.water.RandomSea(significant_period=9, depth=10, degrees=-90)"


@pytest.mark.parametrize(
    ("problem", "call"),
    [
        (LONG_ROW, "sw.Solver(row(40_000), k=10)"),
        (
            LONG_ROW,
            "sw.Solver(SCREEN, k=10, "
            "method=sw.Galerkin(degree=20, layers=100, grading=0.5, alpha=0))",
        ),
        (LONG_ROW, "sw.Solver(row(250), k=9, method=sw.Galerkin()).condition_number"),
        # Along the line, by bands of the spectrum, and with too long a span for a table of it.
        (LONG_ROW, "solution.field(np.linspace(0, 900, 10**7), 1)"),
        (LONG_ROW, "solution.gradient(np.arange(4000) / 4, np.arange(4000)[:, None] / 4 + 9)"),
        ("row(300), k=1e5", "solution.field(np.linspace(0, 900, 10**6), 1)"),
        ("row(300), k=1e5", "solution.far_field(np.linspace(0, 3, 10**7))"),
        (LONG_ROW, "solver.monostatic(np.linspace(0, 3, 10**6))"),
        (LONG_ROW, "sw.sweep(sw.Screen.cantor(level=4), k=np.linspace(1, 9, 20_000), degrees=-45)"),
        (LONG_ROW, "sw.sweep(row(300), k=[1, 2, 3], degrees=-45, points=np.ones((10**6, 2)))"),
        ("row(100), k=10", "solution.sensitivity(x=np.linspace(0, 200, 20_000), y=1)"),
        ("row(30), k=10", "solver.solve(BEAM).field(np.linspace(0, 60, 10**7), 1)"),
        ("row(3, LINING), k=1e5", "solver.solve(sw.LineSource(1, 1)).absorption"),
        (CELL, "solution.field(np.arange(1e6), 0.1)"),
        (SQUARE, "sw.Scene([sw.Wall([(n, -1), (-n, 1)], 'hard') for n in range(3000)] * 2)"),
        (SQUARE, "solver.solve(sources(1000)).density(np.linspace(0, 5, 10**6))"),
        (SQUARE, "sw.radar.echo_width(polygon(12), frequency=1e10, degrees=np.arange(1e5) / 300)"),
        (ON_GRASS, "solver.solve(sources(100)).field(np.linspace(1, 9, 10**6), 1)"),
        (
            ON_GRASS,
            "sw.acoustics.insertion_loss(solver.geometry, (-5, 1), [(90, 2)], traffic=True)",
        ),
        (ON_GRASS, f"sw.water.diffraction_coefficient(polygon(200), {SEA}, 5, 5)"),
    ],
)
def test_ctrl_c_stops_a_long_call_and_leaves_objects_usable(problem, call):
    # Each call would take many seconds. A busy machine cannot add to the processor time counted.
    spent, unchanged = run(
        f"""
        import os, signal, threading, time
        {imports_for(call)}
        sw.set_threads(2)
        solver = sw.Solver({problem})
        solution = solver.solve(WAVE)
        before = solution.field(3, 4)

        def interrupt(start):
            global sent
            while (sent := time.process_time()) < start + {1.0 if problem == LONG_ROW else 0.4}:
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt, args=[time.process_time()], daemon=True).start()
        try:
            {call}
        except KeyboardInterrupt:
            for thread in set(threading.enumerate()) - {{threading.main_thread()}}:
                if not thread.daemon:
                    thread.join()
            print(time.process_time() - sent)
        print(before == solution.field(3, 4) == solver.solve(WAVE).field(3, 4))
        """
    ).split()
    assert float(spent) < 2
    assert unchanged == "True"


# Each of these reads makes something on first use, which another reader would wait for.
FAR_POINTS = ("row(1500), k=10", "WAVE", "solution.field(np.linspace(1e7, 2e7, 32), 0).sum()")
FIRST_USES = {
    "beam": ("row(60), k=10", "BEAM", "solution.field(1e4, 1e4)"),
    "spectrum": ("row(1500), k=400", "WAVE", "solution.field(np.arange(9000) / 3, 500).sum()"),
    "grating": (CELL, "WAVE", "solution.field(np.arange(4000) / 7, 0.1).sum()"),
    "absorption": ("row(3, LINING), k=300", "sw.LineSource(1, 1)", "solution.absorption"),
    "CornerWaves": (SQUARE, "sources(20)", "solution.field(np.linspace(2, 4, 8000), 1).sum()"),
    "Panels": ("barrier(LINING), k=20", "WAVE", "solution.field(np.linspace(1, 4, 5000), 1).sum()"),
}


@pytest.mark.parametrize(
    ("problem", "wave", "read", "threads"),
    [
        (*case, threads)
        for threads in (1, 2)
        for case in [
            ("row(150), k=9, method=sw.Galerkin()", "WAVE", "solution.error_estimate"),
            ("row(150), k=9, method=sw.Galerkin(degree=3)", "WAVE", "solver.condition_number"),
            FAR_POINTS,
        ]
    ]
    + [pytest.param(*case, 2, id=name) for name, case in FIRST_USES.items()],
)
def test_a_signal_handler_may_read_the_value_that_is_being_computed(problem, wave, read, threads):
    code = f"""
        import faulthandler, signal
        faulthandler.dump_traceback_later(120, exit=True)
        sw.set_threads({threads})
        solver = sw.Solver({problem})
        solution, seen = solver.solve({wave}), []
        signal.signal(signal.SIGALRM, lambda *_: seen.append({read}))
        signal.setitimer(signal.ITIMER_REAL, 0.005)
        print([{read}] == seen)
        """
    assert run(code) == "True"


def everything(solver, solution):
    x, theta = np.geomspace(1, 1e4, 3000), np.linspace(0, 3, 20_000)
    if (solver.geometry, solution.wave) != (SCREEN, WAVE):
        x, theta = x[::5], theta[::20]  # as each costs far more
    values = [solution.field(x, 0.3), solution.gradient(x[::4], 3)[1], solution.error_estimate]
    values += [*solution.jumps(np.linspace(0.01, 0.99, 20))]
    if isinstance(solver.geometry, sw.Grating):
        values += [solution.orders.reflection]
    else:
        values += [solution.far_field(theta), solver.monostatic(theta[1::100])]
        values += [solution.cross_section, solution.absorption]
    if solver.geometry == SCREEN:
        values += [solution.sensitivity(theta[:9]).ravel()]
    return np.hstack(values)


@each_problem
@pytest.mark.usefixtures("restore_threads")
def test_threads_share_objects_and_give_the_same_bits(geometry, wave, method):
    sw.set_threads(1)
    solver = sw.Solver(geometry, k=40, method=method)
    expected = everything(solver, solver.solve(wave))
    assert np.isfinite(expected).all()
    sw.set_threads(3)
    solver = sw.Solver(geometry, k=40, method=method)
    shared = solver.solve(wave)
    with ThreadPoolExecutor(6) as pool:
        for result in pool.map(
            lambda n: everything(solver, shared if n % 2 else solver.solve(wave)), range(6)
        ):
            np.testing.assert_array_equal(result, expected)


@pytest.mark.parametrize(
    ("problem", "wave", "read"), [FAR_POINTS, *FIRST_USES.values()], ids=["EdgeWaves", *FIRST_USES]
)
def test_a_forked_child_goes_on_even_if_the_parent_was_at_work(problem, wave, read):
    code = f"""
        import os, signal, threading, time, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        sw.set_threads(2)
        solver = sw.Solver({problem})
        solution = solver.solve({wave})

        def read():
            return np.array({read}).tobytes()

        # The thread has begun when the process forks.
        start = time.process_time()
        thread = threading.Thread(target=read)
        thread.start()
        while thread.is_alive() and time.process_time() < start + 0.02:
            time.sleep(0.002)
        reader, writer = os.pipe()
        if os.fork() == 0:
            signal.alarm(120)
            os.write(writer, read())
            os._exit(0)
        os.close(writer)
        print(os.read(reader, 4096) == read())
        """
    assert run(code) == "True"


def test_solvers_and_solutions_survive_pickling_to_another_process():
    gaps = sw.Aperture(SCREEN.intervals).placed(origin=(3, 1), degrees=20)
    pairs, expected = [], []
    for geometry, wave, method in PROBLEMS.values():
        solver = sw.Solver(gaps if geometry == SCREEN else geometry, wavelength=0.3, method=method)
        solution = solver.solve(wave)
        pairs.append((solver, solution))
        expected.append(f"{solution.field(1, 3)} {solution.field(1, 3)} {solution}")
    code = """
        import pickle, sys
        for solver, solution in pickle.load(sys.stdin.buffer):
            print(solution.field(1, 3), solver.solve(solution.wave).field(1, 3), solution)
        """
    assert run(code, data=pickle.dumps(pairs)).splitlines() == expected


@pytest.mark.parametrize(
    ("geometry", "wave", "method", "count"),
    [
        pytest.param(SCREEN, WAVE, sw.EdgeWaves(), 10_000, id="EdgeWaves"),
        pytest.param(SCREEN, WAVE, sw.Galerkin(degree=0, layers=6), 10_000, id="Galerkin"),
        *(pytest.param(*PROBLEMS[name], 300, id=name) for name in list(PROBLEMS)[2:]),
    ],
)
@pytest.mark.skipif(not hasattr(ctypes.CDLL(None), "mallinfo2"), reason="needs glibc 2.33")
def test_many_solves_do_not_grow_memory(geometry, wave, method, count):
    # Bytes in use are counted. Resident pages also rise with the holes between them, by chance.
    code = f"""
        import ctypes, gc, pickle, sys
        problem, method = sys.stdin.buffer.read(), sw.{method!r}
        class Heap(ctypes.Structure):
            _fields_ = [("counts", ctypes.c_size_t * 10)]
        heap, MAPPED, IN_USE = ctypes.CDLL(None).mallinfo2, 4, 7
        heap.restype = Heap
        def work(steps):
            for n in steps:
                sw.solve(*pickle.loads(problem), k=1 + n / 100, method=method).field(1, 3)
            # Python keeps some freed objects, and thousands of the names that it has looked up.
            gc.collect()
            getattr(sys, "_clear_internal_caches", sys._clear_type_cache)()
            counts = heap().counts
            return counts[MAPPED] + counts[IN_USE]
        # Tables that are made on first use are filled over the same range of k.
        used = [work(range(start, {count}, step)) for start, step in [(0, 10), (0, 2), (1, 2)]]
        # A leak shows in both halves of the solves, and a table that grows once does not.
        print(np.diff(used).min())
        """
    # Python's objects come from malloc too, and malloc counts no freed block as in use.
    counted = {"PYTHONMALLOC": "malloc", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
    growth = int(run(code, data=pickle.dumps((geometry, wave)), **counted))
    assert growth < 16 * count / 2  # half of malloc's smallest block, for each solve


@pytest.mark.parametrize("names", [["EdgeWaves"], ["Galerkin"], list(PROBLEMS)[2:]], ids=", ".join)
def test_python_exits_cleanly_while_daemon_threads_are_at_work(names):
    code = """
        import pickle, sys, threading, time
        def work(geometry, wave, method):
            while True:
                sw.solve(geometry, wave, k=5, method=method).field(np.arange(200.0), 3)
        for problem in pickle.load(sys.stdin.buffer):
            threading.Thread(target=work, args=problem, daemon=True).start()
        time.sleep(0.2)
        print("done")
        """
    assert run(code, data=pickle.dumps([PROBLEMS[name] for name in names])) == "done"


def test_importing_loads_no_heavy_package():
    code = (
        "import sys; print({'matplotlib', 'xarray', 'scipy', 'click', 'tqdm'} & set(sys.modules))"
    )
    assert run(code) == "set()"
