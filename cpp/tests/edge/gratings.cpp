// Gratings: an exact solution, and identities on cases that reach every branch.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <screenwave/screenwave.hpp>
#include <stdexcept>
#include <vector>

namespace sw = screenwave;

BOOST_AUTO_TEST_SUITE(gratings)

BOOST_AUTO_TEST_CASE(half_period_strips_reflect_as_weinstein_found) {
    const auto grating = sw::Geometry::grating({{0.0, 0.5}}, 1.0, sw::Boundary::hard);
    const sw::Solution solution = sw::solve(grating, sw::PlaneWave::from_degrees(-90),
                                            1.6 * std::numbers::pi, sw::EdgeWaves{1e-10});
    BOOST_REQUIRE_EQUAL(solution.orders().size(), 1U);
    BOOST_CHECK_SMALL(std::abs(solution.order(0).reflection) - 0.62305930, 5e-9);
    BOOST_CHECK(std::isnan(solution.order(1).reflection_angle));
    BOOST_CHECK_THROW(static_cast<void>(solution.far_field(1.0)), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(power_balances_and_the_two_forms_of_the_field_meet) {
    const std::vector<sw::Material> materials{sw::Boundary::soft, sw::Boundary::hard,
                                              sw::Material::impedance({0.3, -0.5}),
                                              sw::Material::sheet({0.0, -1.5})};
    for (const sw::Material& material : materials) {
        const auto grating = sw::Geometry::grating({{0.0, 0.01}, {0.3, 0.8}}, 1.0, material);
        // At two wavelengths, and at 30 degrees from the normal, two orders graze.
        for (const double wavelengths : {0.1, 2.0, 7.3}) {
            const sw::Solution solution =
                sw::solve(grating, sw::PlaneWave::from_degrees(120),
                          2 * std::numbers::pi * wavelengths, sw::EdgeWaves{1e-9});
            double total = solution.absorptance();
            for (const sw::Order& order : solution.orders()) {
                total += order.reflectance + order.transmittance;
            }
            BOOST_CHECK_SMALL(total - 1, 1e-9);
            for (const double x : {-3.9, 0.5}) {
                const auto near = solution.gradient(x, 0.05 - 1e-13);
                const auto far = solution.gradient(x, 0.05 + 1e-13);
                BOOST_CHECK_SMALL(std::abs(near[0] - far[0]) + std::abs(near[1] - far[1]), 1e-7);
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
