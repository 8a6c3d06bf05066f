// Sums of waves, by every method.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <screenwave/screenwave.hpp>
#include <string>
#include <vector>

#include "refusal.hpp"
#include "solver/far_fields.hpp"

BOOST_AUTO_TEST_SUITE(sums_of_waves)

using namespace screenwave;

constexpr double k = 3.0;

Geometry strips() { return Geometry::screen({{0.0, 1.0}, {1.5, 2.0}}).placed({1, 1}, {2, 1}); }
Scene corner() { return Scene({Part::wall({{1, 0}, {0, 0}, {0, 1}}, Boundary::soft)}); }

std::vector<Solver> every_solver(double tol) {
    return {Solver(strips(), k, EdgeWaves{tol}), Solver(strips(), k, Panels{tol}),
            Solver(corner(), k, Panels{tol})};
}

void check_linearity(const Solver& solver, const Wave& first, const Wave& second) {
    const Complex weight(0.5, 2.0);
    const Solution a = solver.solve(first);
    const Solution b = solver.solve(second);
    const Solution sum = solver.solve(weight * first - second / 4.0);
    const auto error = [&](const auto& read) {
        return std::abs(read(sum) - weight * read(a) + read(b) / 4.0);
    };
    BOOST_TEST(!sum.shortfall());
    BOOST_TEST(error([](const Solution& of) { return of.far_field(0.7); }) < 1e-6);
    BOOST_TEST(error([](const Solution& of) { return of.field(2, -1); }) < 1e-6);
    BOOST_TEST(error([](const Solution& of) { return of.scattered_field(2, 3); }) < 1e-6);
    BOOST_TEST(error([](const Solution& of) { return of.incident_field(2, 3); }) < 1e-13);
    BOOST_TEST(error([](const Solution& of) { return of.gradient(2, -1)[0]; }) < 1e-6);
    BOOST_TEST(error([](const Solution& of) { return of.density(0.3); }) < 1e-4);
    BOOST_TEST(std::abs(sum.insertion_loss(2, -1) -
                        20 * std::log10(std::abs(sum.incident_field(2, -1) / sum.field(2, -1)))) <
               1e-12);
}

BOOST_AUTO_TEST_CASE(every_method_is_linear) {
    const auto down = PlaneWave::from_degrees(-60);
    for (const Solver& solver : every_solver(1e-8)) {
        check_linearity(solver, down, LineSource(3, -2));
    }
    check_linearity(Solver(strips(), k, Galerkin{}), down, PlaneWave::from_degrees(100));
    check_linearity(Solver(Geometry::aperture({{0.0, 1.0}}), k), down, LineSource(3, -2));
}

BOOST_AUTO_TEST_CASE(the_cross_section_has_the_interference_of_the_terms) {
    const auto down = PlaneWave::from_degrees(-60);
    for (const Solver& solver : every_solver(1e-8)) {
        for (const Superposition& wave : {down + Complex(0, 2) * PlaneWave::from_degrees(-80),
                                          down - 9.0 * LineSource(3, -2)}) {
            const Solution sum = solver.solve(wave);
            BOOST_TEST(std::abs(sum.cross_section() / summed_cross_section(sum, k) - 1) < 1e-7);
        }
    }
}

/// The difference of two sources over their distance tends to a dipole, with an error of its
/// square.
Superposition dipole(double half_gap) {
    return (LineSource(3, half_gap) - LineSource(3, -half_gap)) / half_gap;
}

BOOST_AUTO_TEST_CASE(the_tolerance_holds_for_the_sum_or_it_says_so) {
    constexpr double tol = 1e-4;
    const std::vector<Solver> tight = every_solver(1e-7);
    const std::vector<Solver> loose = every_solver(tol);
    for (std::size_t n = 0; n < tight.size(); ++n) {
        const Solution expected = tight[n].solve(dipole(1e-3));
        for (const double half_gap : {1e-6, 1e-9, 1e-11, 1e-12, 1e-13, 1e-15, 1e-18}) {
            BOOST_TEST_CONTEXT("solver " << n << ", half-gap " << half_gap) {
                const Solution found = loose[n].solve(dipole(half_gap));
                const double error = far_field_error(found, far_field_of(expected));
                const std::string said = found.shortfall().value_or(Shortfall{}).message;
                BOOST_TEST((error < tol || said.find("cancel") != std::string::npos));
                BOOST_TEST((error < tol || found.error_estimate() > error / 3));
                BOOST_TEST((half_gap < 1e-9 || said.empty()));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_sum_that_vanishes_on_a_hard_wall_is_no_loss) {
    const Scene scene({Part::wall({{0, 0}, {1, 0}}, Boundary::hard)});
    const Solution odd = solve(scene, LineSource(0, 1) - LineSource(0, -1), k, Panels{1e-8});
    const Solution twice = solve(scene, 2.0 * LineSource(0, 1), k, EdgeWaves{1e-10});
    BOOST_TEST(!odd.shortfall());
    BOOST_TEST(far_field_error(odd, far_field_of(twice)) < 1e-8);
}

BOOST_AUTO_TEST_CASE(distant_points_report_what_the_sum_loses_in_their_phase) {
    for (const Solver& solver : every_solver(1e-5)) {
        const Solution sum = solver.solve(dipole(1e-7));
        Complex u;
        const double near = 5.0;
        const double far = 1e7;
        BOOST_TEST(!sum.field(1, &near, &near, &u));
        BOOST_TEST(sum.field(1, &far, &far, &u).has_value());
    }
}

BOOST_AUTO_TEST_CASE(equal_waves_cancel_exactly) {
    const auto wave = PlaneWave::from_degrees(-60);
    for (const Solver& solver : every_solver(1e-4)) {
        const Solution nothing = solver.solve(wave - wave);
        BOOST_TEST(nothing.field(2, -1) == 0.0);
        BOOST_TEST(nothing.cross_section() == 0.0);
        BOOST_TEST(!nothing.shortfall());
    }
}

BOOST_AUTO_TEST_CASE(a_multiple_of_one_wave_has_its_echo_and_transmission) {
    const auto wave = PlaneWave::from_degrees(-60);
    const Complex weight(0, 2);
    for (const Solver& solver : every_solver(1e-4)) {
        BOOST_TEST(std::abs(solver.solve(weight * wave).monostatic() -
                            weight * solver.solve(wave).monostatic()) < 1e-12);
        CHECK_REFUSED(solver.solve(wave + LineSource(3, 3)).monostatic(), "superposition");
    }
    const Solver slit(Geometry::aperture({{0.0, 1.0}}), k);
    BOOST_TEST(slit.solve(weight * wave).transmission() == slit.solve(wave).transmission());
    CHECK_REFUSED(slit.solve(wave + LineSource(3, 3)).transmission(), "superposition");
    CHECK_REFUSED(slit.solve(wave - wave).transmission(), "superposition");
}

BOOST_AUTO_TEST_CASE(a_sum_needs_waves_with_finite_weights) {
    CHECK_REFUSED(Superposition(std::vector<Superposition::Term>()), "at least one wave");
    CHECK_REFUSED(LineSource(0, 1) / 0.0, "must be finite");
}

BOOST_AUTO_TEST_SUITE_END()
