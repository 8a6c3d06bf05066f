// Geometries, waves and methods.
#include <pybind11/native_enum.h>

#include "base/limits.hpp"
#include "bindings.hpp"

namespace bindings {
namespace {

using Pair = std::pair<double, double>;

sw::Geometry make_geometry(sw::Kind kind, const Array<double>& ends, std::optional<double> period) {
    const auto table = ends.unchecked<2>();
    std::vector<sw::Interval> intervals;
    intervals.reserve(static_cast<std::size_t>(table.shape(0)));
    for (py::ssize_t row = 0; row < table.shape(0); ++row) {
        intervals.push_back({.start = table(row, 0), .end = table(row, table.shape(1) - 1)});
    }
    return period ? sw::Geometry::grating(std::move(intervals), *period)
                  : sw::Geometry(kind, std::move(intervals), sw::Boundary::soft);
}

sw::Wave to_one_wave(py::handle wave) {
    if (py::isinstance<sw::PlaneWave>(wave)) {
        return wave.cast<sw::PlaneWave>();
    }
    return wave.cast<sw::LineSource>();
}

sw::Superposition make_superposition(const std::vector<std::pair<sw::Complex, py::object>>& given) {
    std::vector<sw::Superposition::Term> terms;
    std::vector<sw::Superposition::Beam> beams;
    for (const auto& [weight, wave] : given) {
        if (py::isinstance<sw::GaussianBeam>(wave)) {
            beams.push_back({.weight = weight, .beam = wave.cast<sw::GaussianBeam>()});
        } else {
            terms.push_back({.weight = weight, .wave = to_one_wave(wave)});
        }
    }
    return sw::Superposition(std::move(terms), std::move(beams));
}

}  // namespace

sw::Superposition to_wave(py::handle wave) {
    if (py::isinstance<sw::Superposition>(wave)) {
        return wave.cast<sw::Superposition>();
    }
    if (py::isinstance<sw::GaussianBeam>(wave)) {
        return wave.cast<sw::GaussianBeam>();
    }
    return to_one_wave(wave);
}

sw::AnyMethod to_method(py::handle method) {
    if (py::isinstance<sw::Panels>(method)) {
        return method.cast<sw::Panels>();
    }
    if (py::isinstance<sw::CornerWaves>(method)) {
        return method.cast<sw::CornerWaves>();
    }
    return method.cast<sw::Method>();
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
        .def("made_of", &sw::Geometry::made_of)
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
    py::class_<sw::GaussianBeam>(module, "GaussianBeam")
        .def(py::init([](double waist, Pair focus, const sw::PlaneWave& axis) {
            return sw::GaussianBeam(waist, {.x = focus.first, .y = focus.second}, axis);
        }));
    py::class_<sw::Superposition>(module, "Superposition").def(py::init(&make_superposition));
    py::class_<sw::Galerkin>(module, "Galerkin")
        .def(py::init<int, std::optional<int>, double, double>());
    py::class_<sw::EdgeWaves>(module, "EdgeWaves").def(py::init<double>());
    py::class_<sw::CornerWaves>(module, "CornerWaves").def(py::init<double>());
    py::class_<sw::Panels>(module, "Panels").def(py::init<double>());
    module.def("validate", [](py::handle method) { to_method(method).validate(); });
    module.attr("MOST_INTERVALS") = sw::detail::limits::intervals;
}

}  // namespace bindings
