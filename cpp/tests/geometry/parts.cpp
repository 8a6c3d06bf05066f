// Materials, parts and scenes refuse bad input by name.
#include <boost/test/unit_test.hpp>
#include <limits>
#include <screenwave/scene.hpp>

#include "refusal.hpp"

BOOST_AUTO_TEST_SUITE(scene_input)

using namespace screenwave;

constexpr auto soft = Boundary::soft;
constexpr auto hard = Boundary::hard;
constexpr double endless = std::numeric_limits<double>::infinity();
constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

BOOST_AUTO_TEST_CASE(a_material_may_not_create_energy) {
    CHECK_REFUSED(Material::impedance({-0.1, 1.0}), "would create energy");
    CHECK_REFUSED(Material::sheet({-1e-9, 1.0}), "e^{+jwt}");
    CHECK_REFUSED(Material::sheet(1.0, -0.5), "without their phases");
    CHECK_REFUSED(Material::impedance(endless), "admittance must be finite");
    CHECK_REFUSED(Material::sheet(1.0, Complex(0.0, unknown)), "permeability must be finite");
    BOOST_TEST((Material::impedance({-1e-17, 2.0}) == Material::impedance({0.0, 2.0})));
    BOOST_TEST((Material::impedance(0.0).perfect() == hard));
    BOOST_TEST(!Material::sheet(0.0, 0.0).perfect());
}

BOOST_AUTO_TEST_CASE(vertices_must_be_enough_and_finite) {
    CHECK_REFUSED(Part::wall({}, soft), "at least 2 distinct vertices");
    CHECK_REFUSED(Part::wall({{1, 2}, {1, 2}}, soft), "this has 1");
    CHECK_REFUSED(Part::polygon({}, soft), "at least 3 distinct vertices");
    CHECK_REFUSED(Part::polygon({{0, 0}, {1, 0}, {0, 0}}, soft), "this has 2");
    CHECK_REFUSED(Part::wall({{0, 0}, {endless, 0}}, soft), "vertex 1 of a wall must be finite");
    CHECK_REFUSED(Part::polygon({{0, 0}, {1, 0}, {0, unknown}}, soft), "vertex 2 of a polygon");
    CHECK_REFUSED(Part::wall({{0, 0}, {1e200, 0}}, soft), "check the units");
}

BOOST_AUTO_TEST_CASE(a_polygon_must_be_simple) {
    CHECK_REFUSED(Part::polygon({{0, 0}, {2, 2}, {2, 0}, {0, 2}}, soft),
                  "crosses itself: segments 0 and 2 meet at (1, 1)");
    CHECK_REFUSED(Part::polygon({{0, 0}, {4, 0}, {4, 2}, {2, 0}, {0, 2}}, soft),
                  "vertex 3, at (2, 0), lies on segment 0");
    CHECK_REFUSED(Part::polygon({{0, 0}, {1, 1}, {2, 0}, {2, 2}, {1, 1}, {0, 2}}, soft),
                  "vertex 4 returns to vertex 1");
    CHECK_REFUSED(Part::polygon({{0, 0}, {1, 1}, {3, 3}}, soft), "no area");
}

BOOST_AUTO_TEST_CASE(materials_must_fit_their_part) {
    const Material sheet = Material::sheet(1.0);
    CHECK_REFUSED(Part::wall({{0, 0}, {1, 0}}, {soft, hard}, {soft}), "1 segment and a list of 2");
    CHECK_REFUSED(Part::polygon({{0, 0}, {1, 0}, {0, 1}}, {soft, hard}), "3 segments");
    CHECK_REFUSED(Part::wall({{0, 0}, {1, 0}}, {sheet}, {hard}), "a sheet on one side");
    CHECK_REFUSED(Part::polygon({{0, 0}, {1, 0}, {0, 1}}, sheet), "a solid is opaque");
    CHECK_REFUSED(Scene({}, sheet), "the ground is opaque");
}

BOOST_AUTO_TEST_CASE(a_scene_must_hold_something_that_it_can_resolve) {
    CHECK_REFUSED(Scene({}, std::nullopt), "is empty");
    CHECK_REFUSED(
        Scene({Part::wall({{1e9, 0}, {1e9, 1}}, soft), Part::wall({{0, 0}, {1e-9, 0}}, soft)}),
        "part 1, at (0, 0), is too small");
    CHECK_REFUSED(Scene::of_screen(Geometry::screen({{0, 1}, {1 + 1e-15, 2}})), "the gap");
    CHECK_REFUSED(Scene::of_screen(Geometry::screen({{0, endless}})), "an infinite end");
    CHECK_REFUSED(Scene::of_screen(Geometry::aperture({{0, 1}})), "an aperture");
}

BOOST_AUTO_TEST_SUITE_END()
