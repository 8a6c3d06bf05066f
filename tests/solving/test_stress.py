"""Interrupts, threads, forks, other processes and long runs."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import screenwave as sw
from fresh_process import run

SCREEN = sw.Screen([(0, 2), (2.5, 6)])
WAVE = sw.PlaneWave(degrees=-45)
each_method = pytest.mark.parametrize("method", [sw.EdgeWaves(), sw.Galerkin(degree=3)], ids=repr)


@pytest.mark.parametrize(
    "call",
    [
        "sw.Solver(sw.Screen.grating(count=40_000, period=2, width=1), k=10)",
        "sw.Solver(SCREEN, k=10, method=sw.Galerkin(degree=20, layers=100, grading=0.5, alpha=0))",
        "sw.Solver(sw.Screen.grating(count=250, period=2, width=1), k=9, method=sw.Galerkin())"
        ".condition_number",
        "solution.field(np.linspace(0, 900, 10**6), 1)",
        "solution.far_field(np.linspace(0, 3, 10**7))",
        "solver.monostatic(np.linspace(0, 3, 10**6))",
        "sweep(sw.Screen.cantor(level=4), k=np.linspace(1, 9, 20_000), degrees=-45)",
        "sweep(solver.geometry, k=[1, 2, 3], degrees=-45, points=np.ones((10**6, 2)))",
    ],
)
def test_ctrl_c_stops_a_long_call_and_leaves_objects_usable(call):
    # Each call would take many seconds. A busy machine cannot add to the processor time counted.
    spent, unchanged = run(
        f"""
        import os, signal, threading, time, tqdm, xarray
        from screenwave import sweep
        sw.set_threads(2)
        solver = sw.Solver(sw.Screen.grating(count=300, period=2, width=1), k=10)
        solution = solver.solve(WAVE)
        before = solution.field(3, 4)

        def interrupt():
            global sent
            sent = time.process_time()
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.7, interrupt).start()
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


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    ("method", "read"),
    [
        ("sw.Galerkin()", "solution.error_estimate"),
        ("sw.Galerkin(degree=3)", "solver.condition_number"),
        ("sw.EdgeWaves()", "solution.field(np.linspace(1e7, 2e7, 32), 1).sum()"),
    ],
)
def test_a_signal_handler_may_read_the_value_that_is_being_computed(method, read, threads):
    code = f"""
        import faulthandler, signal
        faulthandler.dump_traceback_later(120, exit=True)
        sw.set_threads({threads})
        count = 1500 if {method} == sw.EdgeWaves() else 150
        solver = sw.Solver(sw.Screen.grating(count=count, period=2, width=1), k=9, method={method})
        solution, seen = solver.solve(WAVE), []
        signal.signal(signal.SIGALRM, lambda *_: seen.append({read}))
        signal.setitimer(signal.ITIMER_REAL, 0.02)
        print([{read}] == seen)
        """
    assert run(code) == "True"


def everything(solver):
    solution = solver.solve(WAVE)
    x = np.geomspace(1, 1e4, 3000)
    return np.concatenate(
        [
            solution.field(x, 0.3),
            solution.gradient(x[::4], -1)[1],
            solution.far_field(np.linspace(0, 7, 20_000)),
            solver.monostatic(np.linspace(0, 3, 200)),
            [solution.error_estimate, solution.cross_section],
        ]
    )


@each_method
@pytest.mark.usefixtures("restore_threads")
def test_threads_share_objects_and_give_the_same_bits(method):
    sw.set_threads(1)
    expected = everything(sw.Solver(SCREEN, k=40, method=method))
    sw.set_threads(3)
    solver = sw.Solver(SCREEN, k=40, method=method)
    with ThreadPoolExecutor(6) as pool:
        for result in pool.map(everything, [solver] * 6):
            np.testing.assert_array_equal(result, expected)


def test_a_forked_child_goes_on_even_if_the_parent_was_at_work():
    assert (
        run(
            """
            import os, threading, time, warnings
            warnings.simplefilter("ignore", DeprecationWarning)
            sw.set_threads(2)
            solution = sw.solve(sw.Screen.grating(count=1500, period=2, width=1), WAVE, k=10)
            x = np.linspace(1e6, 2e6, 64)
            # These points need a new solve, which the thread has begun when the process forks.
            thread = threading.Thread(target=solution.field, args=(x, 1))
            thread.start()
            time.sleep(0.05)
            reader, writer = os.pipe()
            if os.fork() == 0:
                os.write(writer, solution.field(x, 1).tobytes())
                os._exit(0)
            os.close(writer)
            print(os.read(reader, 4096) == solution.field(x, 1).tobytes())
            """
        )
        == "True"
    )


@each_method
def test_solvers_and_solutions_survive_pickling_to_another_process(method):
    gaps = sw.Aperture(SCREEN.intervals).placed(origin=(3, 1), degrees=20)
    solver = sw.Solver(gaps, wavelength=0.3, method=method)
    solution = solver.solve(WAVE)
    code = """
        import pickle, sys
        solver, solution = pickle.load(sys.stdin.buffer)
        print(solution.field(1, -2), solver.solve(WAVE).field(1, -2), solution)
        """
    expected = solution.field(1, -2)
    assert run(code, data=pickle.dumps((solver, solution))) == f"{expected} {expected} {solution}"


@pytest.mark.parametrize("method", [sw.EdgeWaves(), sw.Galerkin(degree=0, layers=6)], ids=repr)
def test_ten_thousand_solves_do_not_grow_memory(method):
    growth = run(
        f"""
        import resource
        def work(count):
            for n in range(count):
                sw.solve(SCREEN, WAVE, k=1 + n / 100, method=sw.{method!r}).far_field(1)
            with open("/proc/self/statm") as status:
                return int(status.read().split()[1]) * resource.getpagesize()
        before = work(500)
        print(work(10_000) - before)
        """
    )
    assert int(growth) < 500_000


@each_method
def test_python_exits_cleanly_while_a_daemon_thread_is_at_work(method):
    code = f"""
        import threading, time
        def work():
            while True:
                sw.solve(SCREEN, WAVE, k=5, method=sw.{method!r}).field(np.arange(200.0), 1)
        threading.Thread(target=work, daemon=True).start()
        time.sleep(0.2)
        print("done")
        """
    assert run(code) == "done"


def test_importing_loads_no_heavy_package():
    code = (
        "import sys; print({'matplotlib', 'xarray', 'scipy', 'click', 'tqdm'} & set(sys.modules))"
    )
    assert run(code) == "set()"
