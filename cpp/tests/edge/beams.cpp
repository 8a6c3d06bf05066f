// Beams, and derivatives by the edges.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <limits>
#include <screenwave/screenwave.hpp>
#include <vector>

namespace sw = screenwave;

BOOST_AUTO_TEST_SUITE(beams_and_derivatives)

BOOST_AUTO_TEST_CASE(a_beam_vanishes_on_a_soft_wall_however_far_out) {
    const std::vector<sw::Geometry> walls{
        sw::Geometry::screen({{0.0, 40.0}}),
        sw::Geometry::screen({{0.0, std::numeric_limits<double>::infinity()}}),
        sw::Geometry::aperture({{-1.0, 0.0}}, sw::Boundary::soft)};
    // The narrower has waves in every direction.
    for (const double waist : {0.6, 3.0}) {
        const sw::GaussianBeam beam(waist, {0.2, 0.1}, sw::PlaneWave::from_degrees(-70));
        for (const sw::Geometry& wall : walls) {
            const sw::Solution solution = sw::solve(wall, beam, 6.0, sw::EdgeWaves{1e-7});
            BOOST_CHECK_SMALL(std::abs(solution.incident_field(0.2, 0.1) - 1.0), 1e-13);
            for (const double x : {0.3, 30.0}) {
                BOOST_CHECK_SMALL(std::abs(solution.field(x, 0.0)), 1e-7);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(sensitivities_are_the_rates_of_change) {
    const auto solved = [](double end) {
        return sw::solve(sw::Geometry::aperture({{-1.0, 0.0}, {0.5, end}}),
                         sw::GaussianBeam(2.0, {0.0, 0.0}, sw::PlaneWave::from_degrees(-80)), 8.0,
                         sw::EdgeWaves{1e-11});
    };
    constexpr double step = 1e-5;
    const sw::Solution solution = solved(1.0);
    const sw::Solution longer = solved(1.0 + step);
    const sw::Solution shorter = solved(1.0 - step);
    const sw::Complex of_field = (longer.field(0.3, -2.0) - shorter.field(0.3, -2.0)) / (2 * step);
    const sw::Complex of_far_field =
        (longer.far_field(-1.0) - shorter.far_field(-1.0)) / (2 * step);
    BOOST_CHECK_SMALL(std::abs(solution.sensitivity(0.3, -2.0).at(3) - of_field), 1e-6);
    BOOST_CHECK_SMALL(std::abs(solution.sensitivity(-1.0).at(3) - of_far_field), 1e-5);
}

BOOST_AUTO_TEST_SUITE_END()
