// Solutions.
#include "bindings.hpp"
#include "released.hpp"
#include "solver/line_solution.hpp"

namespace bindings {
namespace {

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

/// Binds a member that fills arrays from one other.
template <class... Out>
auto at_values(void (sw::Solution::*member)(std::size_t, const double*, Out*...) const) {
    return [member](const sw::Solution& self, const Array<double>& values, Array<Out>... out) {
        const std::size_t count = common_size(values, out...);
        released([&] { (self.*member)(count, values.data(), out.mutable_data()...); });
    };
}

/// Fills a column for each order, of its amplitudes and of its angles and shares of the power.
void fill_orders(const sw::Solution& self, const Array<std::int64_t>& index,
                 Array<sw::Complex> amplitudes, Array<double> reals) {
    const auto count = static_cast<std::size_t>(index.size());
    if (amplitudes.size() != 2 * index.size() || reals.size() != 4 * index.size()) {
        throw std::invalid_argument("the arrays must have a column for each order");
    }
    sw::Complex* complexes = amplitudes.mutable_data();
    double* numbers = reals.mutable_data();
    released([&] {
        constexpr std::size_t batch = 65536;
        std::vector<sw::Order> orders(std::min(count, batch));
        for (std::size_t first = 0; first == 0 || first < count; first += batch) {
            const std::size_t size = std::min(batch, count - first);
            self.order(size, index.data() + first, orders.data());
            for (std::size_t n = first; n < first + size; ++n) {
                const sw::Order& order = orders[n - first];
                complexes[n] = order.reflection;
                complexes[count + n] = order.transmission;
                numbers[n] = order.reflection_angle;
                numbers[count + n] = order.transmission_angle;
                numbers[2 * count + n] = order.reflectance;
                numbers[3 * count + n] = order.transmittance;
            }
        }
    });
}

/// `places` is theta, or x and y.
std::optional<std::string> fill_sensitivity(const sw::Solution& self,
                                            const std::vector<Array<double>>& places,
                                            const std::optional<Array<sw::Complex>>& weights,
                                            Array<sw::Complex> out) {
    const std::size_t count = common_size(places.at(0), places.back());
    const sw::detail::LineSolution* line = sw::detail::SolverState::state_of(self).on_line();
    const bool has_ends = line != nullptr && !line->setup().walls;
    const std::size_t ends = has_ends ? 2 * line->setup().geometry.intervals().size() : 0;
    if ((weights && static_cast<std::size_t>(weights->size()) != count) ||
        static_cast<std::size_t>(out.size()) < (weights ? 1 : count) * ends) {
        throw std::invalid_argument("the arrays must fit the points and the intervals");
    }
    const sw::Complex* factors = weights ? weights->data() : nullptr;
    return text(released([&] {
        return places.size() == 1
                   ? self.sensitivity(count, places[0].data(), factors, out.mutable_data())
                   : self.sensitivity(count, places[0].data(), places[1].data(), factors,
                                      out.mutable_data());
    }));
}

}  // namespace

void bind_solution(py::module_& module) {
    using sw::Complex;
    using sw::Solution;
    py::class_<Solution>(module, "Solution")
        .def("field", at_points(&Solution::field))
        .def("scattered_field", at_points(&Solution::scattered_field))
        .def("incident_field", at_points(&Solution::incident_field))
        .def("gradient", at_points(&Solution::gradient))
        .def("insertion_loss", at_points(&Solution::insertion_loss))
        .def("far_field", at_values(&Solution::far_field))
        .def("far_poles",
             [](const Solution& self) {
                 std::vector<double> angles;
                 for (const auto [x, y] : sw::detail::SolverState::state_of(self).far_poles()) {
                     angles.push_back(std::atan2(y, x));
                 }
                 return angles;
             })
        .def("echo_width", at_values(&Solution::echo_width))
        .def("density", at_values(&Solution::density))
        .def("jumps", at_values(&Solution::jumps))
        .def("absorption", slow(&Solution::absorption))
        .def("orders", &fill_orders)
        .def("order_range", &Solution::order_range)
        .def("absorptance", slow(&Solution::absorptance))
        .def("sensitivity", &fill_sensitivity)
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

}  // namespace bindings
