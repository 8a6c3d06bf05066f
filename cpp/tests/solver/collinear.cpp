// Walls on one line, for which every method must give the same, with the same sides and s.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <screenwave/screenwave.hpp>
#include <vector>

#include "solver/far_fields.hpp"

BOOST_AUTO_TEST_SUITE(walls_on_a_line)

using namespace screenwave;

constexpr double k = 4.0;
constexpr double tol = 1e-7;

std::vector<Wave> both_waves() { return {PlaneWave::from_degrees(-70), LineSource(2.5, 0.4)}; }

void compare(const Solution& found, const Solution& expected, const std::vector<Point>& points,
             const std::vector<double>& distances) {
    BOOST_TEST(!found.shortfall());
    BOOST_TEST(far_field_error(found, far_field_of(expected)) < tol);
    for (const auto [x, y] : points) {
        BOOST_TEST_CONTEXT("at " << x << ", " << y) {
            BOOST_TEST(std::abs(found.field(x, y) - expected.field(x, y)) < 10 * tol);
            BOOST_TEST(std::abs(found.incident_field(x, y) - expected.incident_field(x, y)) <
                       1e-13);
            for (const std::size_t axis : {0U, 1U}) {
                BOOST_TEST(std::abs(found.gradient(x, y)[axis] - expected.gradient(x, y)[axis]) <
                           1e-3);
            }
        }
    }
    // A wrong side or sign would be an error of the order of 1.
    for (const double s : distances) {
        BOOST_TEST_CONTEXT("at s = " << s) {
            BOOST_TEST(std::abs(found.density(s) - expected.density(s)) < 1e-3);
            BOOST_TEST(std::abs(found.jumps(s)[0] - expected.jumps(s)[0]) < 1e-3);
            BOOST_TEST(std::abs(found.jumps(s)[1] - expected.jumps(s)[1]) < 1e-3);
        }
    }
}

BOOST_AUTO_TEST_CASE(panels_agree_with_edge_waves_on_walls_that_run_both_ways) {
    const auto at = [](double t) { return Point{.x = 1 + 0.6 * t, .y = -1 + 0.8 * t}; };
    for (const Boundary boundary : {Boundary::soft, Boundary::hard}) {
        const Scene scene({Part::wall({at(3), at(2)}, boundary),
                           Part::wall({at(0), at(0.5), at(1)}, boundary),
                           Part::wall({at(1.5), at(0.8)}, boundary)});
        for (const Wave& wave : both_waves()) {
            const Solution expected = solve(scene, wave, k, EdgeWaves{1e-10});
            const Solution found = solve(scene, wave, k, Panels{tol});
            compare(found, expected, {at(2.4), at(0.3), at(1.2), at(1.7), {0.0, 0.5}},
                    {-1.0, 0.3, 1.2, 1.7, 1.9, 2.2, 2.6, 3.0});
            BOOST_TEST(found.cross_section() == expected.cross_section(),
                       boost::test_tools::tolerance(10 * tol));
        }
    }
}

BOOST_AUTO_TEST_CASE(panels_solve_placed_screens_and_apertures) {
    for (const Kind kind : {Kind::screen, Kind::aperture}) {
        for (const Boundary boundary : {Boundary::soft, Boundary::hard}) {
            const Geometry geometry =
                Geometry(kind, {{-1.0, 0.0}, {0.5, 1.2}}, boundary).placed({1, 2}, {0, 1});
            const Solver solver(geometry, k, Panels{tol});
            for (const Wave& wave : both_waves()) {
                compare(solver.solve(wave), solve(geometry, wave, k, EdgeWaves{1e-10}),
                        {{1.0, 1.5}, {1.0, 2.2}, {0.0, 0.5}, {1.5, 3.0}}, {-0.4, 0.2, 0.9});
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(the_scene_of_a_screen_keeps_its_distances) {
    const Geometry screen =
        Geometry::screen({{2.0, 3.0}, {-1.0, 0.5}}, Boundary::hard).placed({1, 2}, {-3, 4});
    const Scene scene = Scene::of_screen(screen);
    const auto wave = PlaneWave::from_degrees(-10);
    for (const AnyMethod& method : {AnyMethod(), AnyMethod(Panels{tol})}) {
        compare(solve(scene, wave, k, method), solve(screen, wave, k), {{0.0, 0.5}},
                {-2.0, -0.4, 1.0, 2.3});
    }
}

BOOST_AUTO_TEST_CASE(galerkin_solves_a_soft_scene) {
    const Scene scene({Part::wall({{1, 3}, {1, 1}}, Boundary::soft)});
    const auto wave = PlaneWave::from_degrees(-20);
    const Geometry screen = Geometry::screen({{0.0, 2.0}}).placed({1, 3}, {0, -1});
    BOOST_TEST(far_field_error(solve(scene, wave, 20.0, Galerkin{}),
                               far_field_of(solve(screen, wave, 20.0, Galerkin{}))) < 1e-12);
}

BOOST_AUTO_TEST_SUITE_END()
