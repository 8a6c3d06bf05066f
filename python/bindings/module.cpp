// screenwave._base._core: the C++ library as it is, on flat arrays. The typed package wraps it.
#include <pybind11/complex.h>
#include <pybind11/native_enum.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <screenwave/screenwave.hpp>
#include <thread>
#include <utility>

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/resources.hpp"

namespace py = pybind11;
namespace sw = screenwave;

namespace {

template <class Value>
using Array = py::array_t<Value, py::array::c_style>;
using Pair = std::pair<double, double>;

constexpr const char* out_of_memory =
    "out of memory; use fewer intervals, points or angles, or a looser tol";

unsigned long main_thread = 0;

/// Like py::gil_scoped_release, but safe in a daemon thread. Python ends such a thread when it asks
/// for the GIL during shutdown, by an unwinding that no destructor may let through.
class WithoutGil {
  public:
    WithoutGil() = default;
    WithoutGil(const WithoutGil&) = delete;
    WithoutGil& operator=(const WithoutGil&) = delete;

    ~WithoutGil() {
        try {
            PyEval_RestoreThread(state_);
        } catch (...) {
            while (true) {
                std::this_thread::sleep_for(std::chrono::hours(1));
            }
        }
    }

  private:
    PyThreadState* state_ = PyEval_SaveThread();
};

/// Runs work without the GIL. Only the main thread receives signals, so only it looks for them.
template <class Work>
auto released(const Work& work) {
    std::optional<sw::InterruptScope> interrupts;
    if (PyThread_get_thread_ident() == main_thread) {
        interrupts.emplace([] {
            const py::gil_scoped_acquire gil;
            if (PyErr_CheckSignals() != 0) {
                throw py::error_already_set();
            }
        });
    }
    const WithoutGil no_gil;
    return work();
}

std::optional<std::string> text(const std::optional<sw::Shortfall>& shortfall) {
    return shortfall ? std::optional(shortfall->message) : std::nullopt;
}

template <class... Rest>
std::size_t common_size(const Array<double>& first, const Rest&... rest) {
    if (((rest.size() != first.size()) || ...)) {
        throw std::invalid_argument("arrays must have the same size");
    }
    return static_cast<std::size_t>(first.size());
}

/// An array that owns the vector's memory.
Array<sw::Complex> to_array(std::vector<sw::Complex> values) {
    auto owned = std::make_unique<std::vector<sw::Complex>>(std::move(values));
    const py::capsule owner(
        owned.get(), [](void* held) { delete static_cast<std::vector<sw::Complex>*>(held); });
    const auto& held = *owned.release();
    return Array<sw::Complex>(static_cast<py::ssize_t>(held.size()), held.data(), owner);
}

/// Binds a member that fills arrays from arrays of x and y.
template <class... Out>
auto at_points(std::optional<sw::Shortfall> (sw::Solution::*member)(std::size_t, const double*,
                                                                    const double*, Out*...) const) {
    return [member](const sw::Solution& self, const Array<double>& x, const Array<double>& y,
                    Array<Out>... out) {
        const std::size_t count = common_size(x, y, out...);
        return text(released(
            [&] { return (self.*member)(count, x.data(), y.data(), out.mutable_data()...); }));
    };
}

/// Binds a member that fills one array from another.
template <class Out>
auto at_values(void (sw::Solution::*member)(std::size_t, const double*, Out*) const) {
    return [member](const sw::Solution& self, const Array<double>& values, Array<Out> out) {
        const std::size_t count = common_size(values, out);
        released([&] { (self.*member)(count, values.data(), out.mutable_data()); });
    };
}

/// Binds a member that may take long.
template <class Owner, class Result, class... Arguments>
auto slow(Result (Owner::*member)(Arguments...) const) {
    return [member](const Owner& self, Arguments... arguments) {
        return released([&] { return (self.*member)(arguments...); });
    };
}

sw::Geometry make_geometry(sw::Kind kind, const Array<double>& ends, sw::Boundary boundary) {
    const auto table = ends.unchecked<2>();
    std::vector<sw::Interval> intervals;
    intervals.reserve(static_cast<std::size_t>(table.shape(0)));
    for (py::ssize_t row = 0; row < table.shape(0); ++row) {
        intervals.push_back({.start = table(row, 0), .end = table(row, table.shape(1) - 1)});
    }
    return {kind, std::move(intervals), boundary};
}

void bind_problem(py::module_& module) {
    py::native_enum<sw::Kind>(module, "Kind", "enum.Enum")
        .value("screen", sw::Kind::screen)
        .value("aperture", sw::Kind::aperture)
        .finalize();
    py::native_enum<sw::Boundary>(module, "Boundary", "enum.Enum")
        .value("soft", sw::Boundary::soft)
        .value("hard", sw::Boundary::hard)
        .finalize();
    py::class_<sw::Geometry>(module, "Geometry")
        .def(py::init(&make_geometry))
        .def("placed",
             [](const sw::Geometry& self, Pair origin, Pair axis) {
                 return self.placed({.x = origin.first, .y = origin.second},
                                    {.x = axis.first, .y = axis.second});
             })
        .def("intervals", [](const sw::Geometry& self) {
            std::vector<Pair> pairs;
            pairs.reserve(self.intervals().size());
            for (const auto [start, end] : self.intervals()) {
                pairs.emplace_back(start, end);
            }
            return pairs;
        });
    py::class_<sw::PlaneWave>(module, "PlaneWave")
        .def_static("from_radians", &sw::PlaneWave::from_radians)
        .def_static("from_degrees", &sw::PlaneWave::from_degrees)
        .def_static("from_direction", &sw::PlaneWave::from_direction)
        .def("direction", [](const sw::PlaneWave& self) {
            return Pair(self.direction().x, self.direction().y);
        });
    py::class_<sw::LineSource>(module, "LineSource").def(py::init<double, double>());
    py::class_<sw::Galerkin>(module, "Galerkin")
        .def(py::init<int, std::optional<int>, double, double>());
    py::class_<sw::EdgeWaves>(module, "EdgeWaves").def(py::init<double>());
    module.def("validate", &sw::validate);
    module.attr("MOST_INTERVALS") = sw::detail::limits::intervals;
}

/// pybind11 converts only variants that can be default-constructed, and a Wave cannot.
sw::Wave to_wave(py::handle wave) {
    if (py::isinstance<sw::PlaneWave>(wave)) {
        return wave.cast<sw::PlaneWave>();
    }
    return wave.cast<sw::LineSource>();
}

void bind_solver(py::module_& module) {
    py::class_<sw::Solver>(module, "Solver")
        .def(py::init([](const sw::Geometry& geometry, double k, const sw::Method& method) {
            return released([&] { return sw::Solver(geometry, k, method); });
        }))
        .def("solve",
             [](const sw::Solver& self, const py::list& given) {
                 std::vector<sw::Wave> waves;
                 for (const py::handle wave : given) {
                     waves.push_back(to_wave(wave));
                 }
                 return released([&] { return self.solve(waves); });
             })
        .def("monostatic",
             [](const sw::Solver& self, const Array<double>& theta, Array<sw::Complex> out) {
                 const std::size_t count = common_size(theta, out);
                 return text(released(
                     [&] { return self.monostatic(count, theta.data(), out.mutable_data()); }));
             })
        .def("unknowns", &sw::Solver::unknowns)
        .def("matrix",
             [](const sw::Solver& self) {
                 return to_array(released([&] { return self.matrix(); }));
             })
        .def("condition_number", slow(&sw::Solver::condition_number));
}

void bind_solution(py::module_& module) {
    using sw::Complex;
    using sw::Solution;
    py::class_<Solution>(module, "Solution")
        .def("field", at_points(&Solution::field))
        .def("scattered_field", at_points(&Solution::scattered_field))
        .def("gradient", at_points(&Solution::gradient))
        .def("insertion_loss", at_points(&Solution::insertion_loss))
        .def("far_field", at_values(&Solution::far_field))
        .def("echo_width", at_values(&Solution::echo_width))
        .def("density", at_values(&Solution::density))
        .def("monostatic", slow(&Solution::monostatic))
        .def("cross_section", slow(&Solution::cross_section))
        .def("transmission", slow(&Solution::transmission))
        .def("error_estimate", slow(&Solution::error_estimate))
        .def("shortfall", [](const Solution& self) { return text(self.shortfall()); })
        .def("unknowns", &Solution::unknowns)
        .def("coefficients", [](const Solution& self) { return to_array(self.coefficients()); })
        .def("amplitudes",
             [](const Solution& self, std::size_t strip, const Array<double>& s,
                Array<Complex> plus, Array<Complex> minus) {
                 const std::size_t count = common_size(s, plus, minus);
                 released([&] {
                     for (std::size_t index = 0; index < count; ++index) {
                         const sw::Amplitudes pair = self.amplitudes(strip, s.data()[index]);
                         plus.mutable_data()[index] = pair.plus;
                         minus.mutable_data()[index] = pair.minus;
                     }
                 });
             })
        .def("energy_norm", slow(&Solution::energy_norm))
        .def("energy_distance", slow(&Solution::energy_distance));
}

/// It is a ValueError too, like every other limit, and a RuntimeError, like any failed case of a
/// sweep that is not a ValueError. Programs catch it by each of the three.
void bind_memory(py::module_& module) {
    static py::handle error;
    const py::tuple bases =
        py::make_tuple(py::handle(PyExc_MemoryError), py::handle(PyExc_ValueError),
                       py::handle(PyExc_RuntimeError));
    error = py::exception<sw::detail::NotEnoughMemory>(module, "NotEnoughMemory", bases).release();
    // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const sw::detail::NotEnoughMemory& refusal) {
            py::set_error(error, refusal.what());
        } catch (const std::bad_alloc&) {
            py::set_error(error, out_of_memory);
        }
    });
    module.attr("OUT_OF_MEMORY") = out_of_memory;
    module.def("available_memory", &sw::detail::available_memory);
    module.def("require_memory", &sw::detail::require_memory);
}

void bind_runtime(py::module_& module) {
    module.def("set_threads", &sw::set_threads);
    module.def("get_threads", &sw::get_threads);
    module.def("work_alone", &sw::detail::work_alone);
    module.def("build_info", [] {
        using py::literals::operator""_a;
        const sw::BuildInfo info = sw::build_info();
        return py::dict(
            "version"_a = info.version, "instruction_set"_a = info.instruction_set,
            "available_instruction_sets"_a = info.available_instruction_sets,
            "threads"_a = sw::get_threads(), "compiler"_a = info.compiler, "eigen"_a = info.eigen,
            "boost"_a = info.boost,
            "pybind11"_a = PYBIND11_TOSTRING(PYBIND11_VERSION_MAJOR) "." PYBIND11_TOSTRING(
                PYBIND11_VERSION_MINOR) "." PYBIND11_TOSTRING(PYBIND11_VERSION_MICRO));
    });
    module.attr("VERSION") = SCREENWAVE_VERSION;
    module.def("set_main_thread", [](unsigned long ident) { main_thread = ident; });
}

}  // namespace

PYBIND11_MODULE(_core, module) {
    bind_problem(module);
    bind_solver(module);
    bind_solution(module);
    bind_memory(module);
    bind_runtime(module);
}
