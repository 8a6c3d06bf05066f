// Solvers.
#include "bindings.hpp"
#include "released.hpp"
#include "solver/many_waves.hpp"

namespace bindings {
namespace {

std::vector<sw::Superposition> to_waves(const py::list& given) {
    std::vector<sw::Superposition> waves;
    for (const py::handle wave : given) {
        waves.push_back(to_wave(wave));
    }
    return waves;
}

template <class Shape>
sw::Solver make_solver(const Shape& shape, double k, py::handle given_method) {
    const sw::AnyMethod method = to_method(given_method);
    return released([&] { return sw::Solver(shape, k, method); });
}

template <class Shape>
sw::Solution solve_one(const Shape& shape, py::handle given_wave, double k,
                       py::handle given_method) {
    const sw::Superposition wave = to_wave(given_wave);
    const sw::AnyMethod method = to_method(given_method);
    return released([&] { return sw::solve(shape, wave, k, method); });
}

/// Solves for the waves, and fills a row of `out` for each.
std::optional<std::string> fields_of_waves(const sw::Solver& solver, const py::list& given,
                                           const Array<double>& x, const Array<double>& y,
                                           Array<sw::Complex> out) {
    const std::vector<sw::Superposition> waves = to_waves(given);
    const std::size_t count = common_size(x, y);
    if (static_cast<std::size_t>(out.size()) != waves.size() * count) {
        throw std::invalid_argument("out must have a row for each wave");
    }
    return text(released([&] {
        return sw::detail::fields_of(solver, waves, {x.data(), count}, {y.data(), count},
                                     out.mutable_data());
    }));
}

}  // namespace

void bind_solver(py::module_& module) {
    py::class_<sw::Solver>(module, "Solver")
        .def(py::init(&make_solver<sw::Geometry>))
        .def(py::init(&make_solver<sw::Scene>))
        .def("solve",
             [](const sw::Solver& self, const py::list& given) {
                 const std::vector<sw::Superposition> waves = to_waves(given);
                 return released([&] { return self.solve(waves); });
             })
        .def("fields", &fields_of_waves)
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
    module.def("solve", &solve_one<sw::Geometry>);
    module.def("solve", &solve_one<sw::Scene>);
}

}  // namespace bindings
