// A program written against release 1.1. It must compile and pass unchanged in every later one.
//
// It uses each name that the release added, and leans on what a change could break without touching
// one: switches with no default, structured bindings, aggregates, implicit conversions, and calls
// that a further overload could make ambiguous.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <screenwave/screenwave.hpp>

namespace sw = screenwave;

BOOST_AUTO_TEST_SUITE(release_1_1)

namespace {

/// The tests are compiled with -Wswitch, so a further enumerator shows here.
int infinite_ends(const sw::Part& part) {
    switch (part.infinite()) {
        case sw::Infinite::none:
            break;
        case sw::Infinite::start:
        case sw::Infinite::end:
            return 1;
        case sw::Infinite::both:
            return 2;
    }
    return 0;
}

}  // namespace

BOOST_AUTO_TEST_CASE(materials_and_scenes_give_back_what_they_were_given) {
    const sw::Material hard = sw::Boundary::hard;
    const sw::Material lining = sw::Material::impedance({0.5, -0.25});
    const sw::Material sheet = sw::Material::sheet(2.0, 0.75);
    BOOST_CHECK(hard.perfect() == sw::Boundary::hard && hard == sw::Material::impedance(0));
    BOOST_CHECK(lining.admittance() == sw::Complex(0.5, -0.25) && lining != hard);
    BOOST_CHECK(sheet.is_sheet() && sheet.conductance() == 2.0 && sheet.permeability() == 0.75);
    BOOST_CHECK(!sw::Material::sheet(2.0).permeability());

    const sw::Scene scene({sw::Part::wall({{0, 0}, {0, 3}}, sw::Boundary::soft),
                           sw::Part::wall({{1, 0}, {1, 3}}, {lining}, {hard}),
                           sw::Part::wall({{2, 0}, {2, 3}}, sheet, sw::Infinite::end),
                           sw::Part::polygon({{6, 0}, {9, 0}, {9, 2}}, hard),
                           sw::Part::polygon({{6, -3}, {9, -3}, {9, -1}}, {hard, lining, hard})},
                          sw::Boundary::hard);
    const std::vector<sw::Part>& parts = scene.parts();
    BOOST_CHECK(parts[1].left().front() == lining && parts[1].right().front() == hard);
    BOOST_CHECK_EQUAL(infinite_ends(parts[2]), 1);
    BOOST_CHECK(parts[3].is_solid() && parts[3].vertices().size() == 4);
    BOOST_CHECK(scene.ground() == hard && scene.is_fluid({4, 1}) && !scene.is_fluid({8, 0.5}));
    BOOST_CHECK_EQUAL(scene.doubts().size(), 1U);
}

BOOST_AUTO_TEST_CASE(every_method_converts_and_can_be_found_again) {
    const auto [any_tol] = sw::Automatic{};
    const auto [corner_tol] = sw::CornerWaves{};
    const auto [panels_tol] = sw::Panels{};
    BOOST_CHECK(!any_tol && corner_tol == 1e-8 && panels_tol == 1e-5);

    const std::vector<sw::AnyMethod> methods{
        {}, sw::EdgeWaves{}, sw::Method(sw::Galerkin{}), sw::CornerWaves{1e-4}, sw::Panels{1e-3},
    };
    std::string names;
    for (const sw::AnyMethod& method : methods) {
        method.validate();
        sw::validate(method);
        names += method.name() + " ";
    }
    BOOST_CHECK_EQUAL(names, "Automatic EdgeWaves Galerkin CornerWaves Panels ");
    BOOST_CHECK(methods[2].get_if<sw::Galerkin>() && !methods[2].get_if<sw::Panels>());
    BOOST_CHECK_THROW(sw::validate(sw::Panels{-1.0}), std::invalid_argument);

    const auto scene = sw::Scene::of_screen(sw::Geometry::screen({{0.0, 2.0}}));
    BOOST_CHECK_EQUAL(sw::choose_method(scene, 5).name(), "EdgeWaves");
    BOOST_CHECK_EQUAL(sw::choose_method(scene, 5, 1e-3).get_if<sw::EdgeWaves>()->tol, 1e-3);
}

BOOST_AUTO_TEST_CASE(calls_resolve_as_they_did) {
    const auto screen = sw::Geometry::screen({{0.0, 2.0}, {2.5, 6.0}});
    const auto scene = sw::Scene::of_screen(screen);
    const auto wave = sw::PlaneWave::from_direction(1, -1);
    const sw::Superposition same = 3.0 * wave - wave * 2.0;
    const sw::Solver solver(scene, 5);
    for (const sw::Solution& solution :
         {sw::solve(scene, wave, 5), sw::solve(scene, sw::Wave(wave), 5, {}),
          sw::solve(scene, same, 5, sw::Panels{1e-4}), sw::solve(screen, same, 5),
          sw::solve(screen, wave, 5, sw::Automatic{1e-6}),
          sw::Solver(screen, 5, sw::CornerWaves{1e-5}).solve(wave), solver.solve(same),
          solver.solve(std::vector{same, -same}).front()}) {
        BOOST_CHECK_LT(std::abs(solution.field(1, 2) - sw::Complex(-0.9858, 0.5460)), 2e-4);
        BOOST_CHECK_LT(std::abs(solution.field(1, 2) - solution.scattered_field(1, 2) -
                                solution.incident_field(1, 2)),
                       1e-12);
        const auto [of_u, of_du_dn] = solution.jumps(1.0);
        BOOST_CHECK(of_u == 0.0 && of_du_dn == solution.density(1.0));
        BOOST_CHECK_EQUAL(solution.absorption(), 0.0);
    }
    BOOST_CHECK_EQUAL(solver.method_name(), solver.solve(wave).method_name());
    BOOST_CHECK_EQUAL(solver.solve(same).monostatic(), solver.solve(wave).monostatic());
}

BOOST_AUTO_TEST_CASE(a_sum_can_be_taken_apart) {
    const sw::GaussianBeam given(2.0, {1.0, 3.0}, sw::PlaneWave::from_degrees(-90));
    sw::Superposition sum({{4.0, sw::LineSource(0, 1)}}, {{6.0, given}});
    sum += sw::PlaneWave::from_degrees(0) + given;
    const sw::Superposition half = sum / 2.0;
    const auto [weight, wave] = half.terms().front();
    BOOST_CHECK(weight == 2.0 && std::holds_alternative<sw::LineSource>(wave));
    const auto [strength, beam] = half.beams().front();
    BOOST_CHECK(strength == 3.0 && beam.waist() == 2.0);
    BOOST_CHECK(beam.focus().y == 3.0 && beam.direction().y == -1.0);
}

BOOST_AUTO_TEST_CASE(a_grating_has_orders) {
    const auto grating = sw::Geometry::grating({{0.0, 0.3}}, 1.0).made_of(sw::Material::sheet(1.0));
    BOOST_CHECK(grating.period() == 1.0 && grating.material().is_sheet());
    const sw::Solution solution = sw::solve(grating, sw::PlaneWave::from_degrees(-90), 8);
    double power = solution.absorptance();
    for (const auto& [index, reflection, transmission, reflection_angle, transmission_angle,
                      reflectance, transmittance] : solution.orders()) {
        power += reflectance + transmittance;
    }
    BOOST_CHECK_SMALL(power - 1, 1e-7);
    const auto [first, last] = solution.order_range();
    BOOST_CHECK(first == -1 && last == 1);
    sw::Order order = solution.order(0);
    solution.order(1, &last, &order);
    BOOST_CHECK_EQUAL(order.index, 1);
}

BOOST_AUTO_TEST_CASE(the_array_forms_give_what_the_others_do) {
    const sw::Solution solution =
        sw::solve(sw::Geometry::screen({{0.0, 2.0}}), sw::PlaneWave::from_degrees(-60), 5);
    const double one = 1.0;
    const sw::Complex weight = 2.0;
    std::array<sw::Complex, 2> out;
    BOOST_CHECK(!solution.sensitivity(1, &one, nullptr, out.data()));
    BOOST_CHECK_EQUAL(out[1], solution.sensitivity(one).back());
    BOOST_CHECK(!solution.sensitivity(1, &one, &one, &weight, out.data()));
    BOOST_CHECK_LT(std::abs(out[1] - weight * solution.sensitivity(one, one).back()), 1e-7);
    BOOST_CHECK(!solution.incident_field(1, &one, &one, out.data()));
    BOOST_CHECK_EQUAL(out[0], solution.incident_field(one, one));
    solution.jumps(1, &one, out.data(), &out[1]);
    BOOST_CHECK(out == solution.jumps(one));
}

BOOST_AUTO_TEST_SUITE_END()
