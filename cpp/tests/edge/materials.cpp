// Imperfect strips: identities on cases that between them reach every branch.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <limits>
#include <screenwave/screenwave.hpp>
#include <stdexcept>
#include <vector>

namespace sw = screenwave;

BOOST_AUTO_TEST_SUITE(imperfect_strips)

BOOST_AUTO_TEST_CASE(the_impedance_condition_holds_on_both_faces) {
    constexpr double k = 3.0;
    const std::vector<sw::Geometry> shapes{
        sw::Geometry::screen({{-1.0, -0.99}, {0.0, 1.0}}),
        sw::Geometry::screen({{0.0, std::numeric_limits<double>::infinity()}}),
        sw::Geometry::aperture({{-1.0, -0.99}, {1.0, 2.0}})};
    const std::vector<sw::Superposition> waves{
        sw::PlaneWave::from_direction(-1.0, 1e-3),
        sw::LineSource(0.7, -0.1) - 0.1 * sw::PlaneWave::from_degrees(-50)};
    for (const sw::Complex admittance : {sw::Complex(1.0), sw::Complex(0.0, -0.8)}) {
        for (const sw::Geometry& shape : shapes) {
            const sw::Solver solver(shape.made_of(sw::Material::impedance(admittance)), k);
            for (const sw::Solution& solution : solver.solve(waves)) {
                for (const double side : {1.0, -1.0}) {
                    const sw::Complex slope = side * solution.gradient(0.5, side * 1e-300)[1] / k;
                    const sw::Complex u = solution.field(0.5, side * 1e-300);
                    BOOST_CHECK_SMALL(std::abs(slope + sw::Complex(0.0, 1.0) * admittance * u),
                                      1e-8);
                }
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(strips_of_different_materials_agree_with_panels) {
    const sw::Scene scene(
        {sw::Part::wall({{0.0, 0.0}, {1.0, 0.0}}, sw::Material::sheet({1.0, -2.0})),
         sw::Part::wall({{2.0, 0.0}, {1.5, 0.0}}, sw::Boundary::hard),
         sw::Part::wall({{2.2, 0.0}, {3.0, 0.0}}, sw::Material::sheet(0.5, 0.7))});
    for (const sw::Wave& wave :
         std::vector<sw::Wave>{sw::PlaneWave::from_degrees(-70), sw::LineSource(0.4, 0.3)}) {
        const sw::Solution ours = sw::solve(scene, wave, 2.0, sw::Automatic{1e-6});
        const sw::Solution theirs = sw::solve(scene, wave, 2.0, sw::Panels{1e-5});
        BOOST_CHECK_EQUAL(ours.method_name(), "EdgeWaves");
        BOOST_CHECK_SMALL(std::abs(ours.far_field(-2.0) - theirs.far_field(-2.0)), 1e-4);
        BOOST_CHECK_SMALL(std::abs(ours.field(1.2, -0.1) - theirs.field(1.2, -0.1)), 1e-5);
        BOOST_CHECK_SMALL(ours.absorption() - theirs.absorption(), 1e-5);
        BOOST_CHECK_SMALL(ours.cross_section() - theirs.cross_section(), 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(a_wide_gap_in_a_porous_wall_passes_what_falls_on_it) {
    const auto gap = sw::Geometry::aperture({{0.0, 1.0}}).made_of(sw::Material::sheet(0.0, 0.5));
    BOOST_CHECK_SMALL(sw::solve(gap, sw::PlaneWave::from_degrees(-30), 1e6).transmission() - 0.5,
                      1e-5);
    BOOST_CHECK_THROW(static_cast<void>(gap.boundary()), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()
