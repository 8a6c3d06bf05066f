// Solvers.
#include "bindings.hpp"
#include "released.hpp"

namespace bindings {
namespace {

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

}  // namespace

void bind_solver(py::module_& module) {
    py::class_<sw::Solver>(module, "Solver")
        .def(py::init(&make_solver<sw::Geometry>))
        .def(py::init(&make_solver<sw::Scene>))
        .def("solve",
             [](const sw::Solver& self, const py::list& given) {
                 std::vector<sw::Superposition> waves;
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
    module.def("solve", &solve_one<sw::Geometry>);
    module.def("solve", &solve_one<sw::Scene>);
}

}  // namespace bindings
