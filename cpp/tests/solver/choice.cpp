// Which method takes which problem, and what it says of one that it cannot.
#include <boost/test/unit_test.hpp>
#include <limits>
#include <screenwave/screenwave.hpp>

#include "refusal.hpp"

BOOST_AUTO_TEST_SUITE(choice_of_method)

using namespace screenwave;

constexpr auto soft = Boundary::soft;
constexpr auto hard = Boundary::hard;

Part slope(Material material) { return Part::wall({{0, 0}, {0.3, 0.4}}, material); }
PlaneWave downwards() { return PlaneWave::from_degrees(-90); }

BOOST_AUTO_TEST_CASE(a_scene_on_a_line_is_a_screen) {
    const Scene line({slope(hard), Part::wall({{0.9, 1.2}, {0.6, 0.8}}, Material::impedance(0.0))});
    const Scene bent({slope(hard), Part::wall({{0.9, 1.2 + 1e-12}, {0.6, 0.8}}, hard)});
    BOOST_TEST(choose_method(line, 1.0).get_if<EdgeWaves>()->tol == 1e-8);
    BOOST_TEST(choose_method(line, 1.0, 1e-3).get_if<EdgeWaves>()->tol == 1e-3);
    const Scene mixed({slope(hard), Part::wall({{0.9, 1.2}, {0.3, 0.4}}, soft)});
    BOOST_TEST(choose_method(bent, 1e4).get_if<CornerWaves>()->tol == 1e-8);
    BOOST_TEST(choose_method(bent, 1e4, 1e-3).get_if<CornerWaves>()->tol == 1e-3);
    BOOST_TEST(choose_method(mixed, 1.0).get_if<Panels>()->tol == 1e-5);
    BOOST_TEST(choose_method(mixed, 1.0, 1e-3).get_if<Panels>()->tol == 1e-3);
    BOOST_TEST(Solver(line, 1e6).method_name() == "EdgeWaves");
    BOOST_TEST(solve(mixed, downwards(), 1.0).method_name() == "Panels");
    CHECK_REFUSED(solve(mixed, downwards(), 1.0).method(), "use method_name()");
    CHECK_REFUSED(choose_method(line, 1.0, 2.0), "tol must lie");
    CHECK_REFUSED(Solver(bent, 1.0, Panels{0.0}), "tol must lie");
    CHECK_REFUSED(Solver(bent, -1.0, Panels{}), "k must be positive");
}

BOOST_AUTO_TEST_CASE(a_method_says_why_it_cannot_and_which_can) {
    const auto by_edge_waves = [](const Scene& scene) { return Solver(scene, 1.0, EdgeWaves{}); };
    CHECK_REFUSED(by_edge_waves(Scene({slope(soft)}, hard)), "has ground; use Panels");
    CHECK_REFUSED(by_edge_waves(Scene({Part::wall({{0, 0}, {1, 0}}, {soft}, {hard})})),
                  "of this scene differ; use Panels");
    CHECK_REFUSED(by_edge_waves(Scene({Part::wall({{0, 0}, {1, 0}, {1, 1}}, soft)})),
                  "do not lie on one line; use ");
    CHECK_REFUSED(by_edge_waves(Scene({Part::polygon({{0, 0}, {1, 0}, {1, 1}}, soft)})),
                  "is a solid; use CornerWaves");
    CHECK_REFUSED(Solver(Scene({slope(hard)}), 1.0, Galerkin{}), "use EdgeWaves or Panels");
    CHECK_REFUSED(solve(Scene({slope(soft)}), LineSource(1, 0), 1.0, Galerkin{}),
                  "use EdgeWaves or Panels");
    const auto half_plane = Geometry::screen({{0.0, std::numeric_limits<double>::infinity()}});
    CHECK_REFUSED(Solver(half_plane, 1.0, Panels{}), "use EdgeWaves");
    CHECK_REFUSED(Solver(Scene({slope(soft)}), 1.0, Panels{}).matrix(), "this solver uses Panels");
}

BOOST_AUTO_TEST_CASE(a_wave_must_come_from_the_fluid) {
    const Scene scene({slope(soft), Part::polygon({{1, 0}, {2, 0}, {2, 1}}, hard)}, hard);
    const Solver solver(scene, 1.0, Panels{1e-2});
    CHECK_REFUSED(solver.solve(LineSource(1.9, 0.1)), "inside a solid");
    CHECK_REFUSED(solver.solve(LineSource(2.0, 0.5)), "on the face of a solid, part 1");
    CHECK_REFUSED(solver.solve(LineSource(0.1, 0.4 / 3)), "lies on a wall, part 0");
    CHECK_REFUSED(solver.solve(downwards() + LineSource(5, -1e-9)), "under the ground");
    CHECK_REFUSED(solver.solve(PlaneWave::from_degrees(1)), "out of the ground");
    CHECK_REFUSED(solve(Scene({slope(soft)}), LineSource(0.1, 0.4 / 3), 1.0), "lies on a wall");
}

BOOST_AUTO_TEST_SUITE_END()
