// What a solution of a scene offers, against images, the boundary conditions and energy.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <screenwave/screenwave.hpp>
#include <vector>

#include "solver/far_fields.hpp"
#include "special/hankel.hpp"

BOOST_AUTO_TEST_SUITE(scene_solutions)

using namespace screenwave;
using std::numbers::pi;

constexpr auto soft = Boundary::soft;
constexpr auto hard = Boundary::hard;
constexpr double k = 3.0;

Part triangle(Material material) { return Part::polygon({{0, 0}, {1, 0}, {0, 1}}, material); }

BOOST_AUTO_TEST_CASE(bare_ground_reflects_and_scatters_nothing) {
    const Complex admittance(0.3, -0.2);
    const Solution plane =
        solve(Scene({}, Material::impedance(admittance)), PlaneWave::from_direction(0.6, -0.8), k);
    const Complex reflection = (0.8 - admittance) / (0.8 + admittance);
    const Complex expected =
        std::polar(1.0, k * (1.2 - 0.8)) + reflection * std::polar(1.0, k * (1.2 + 0.8));
    BOOST_TEST(std::abs(plane.field(2, 1) - expected) < 1e-14);
    BOOST_TEST(plane.incident_field(2, 1) == plane.field(2, 1));
    BOOST_TEST(plane.insertion_loss(2, 1) == 0.0);
    BOOST_TEST(plane.far_field(1.0) == 0.0);
    BOOST_TEST(plane.cross_section() == 0.0);
    BOOST_TEST(plane.absorption() == 0.0);
    BOOST_TEST(!plane.shortfall());

    const Solution source = solve(Scene({}, soft), LineSource(0, 1), k);
    const Complex with_image = Complex(0, 0.25) * (detail::hankel0(k * std::hypot(2, 2)) -
                                                   detail::hankel0(k * std::hypot(2, 4)));
    BOOST_TEST(std::abs(source.field(2, 3) - with_image) < 1e-14);
    BOOST_TEST(std::isinf(source.field(0, 1).real()));
}

BOOST_AUTO_TEST_CASE(a_barrier_on_perfect_ground_is_half_of_a_strip) {
    for (const Boundary ground : {soft, hard}) {
        const Superposition with_image =
            LineSource(-1, 0.5) + (ground == hard ? 1.0 : -1.0) * LineSource(-1, -0.5);
        const Solution whole =
            solve(Scene({Part::wall({{0, -1}, {0, 1}}, hard)}), with_image, k, EdgeWaves{1e-10});
        const Solution half = solve(Scene({Part::wall({{0, -1}, {0, 1}}, hard)}, ground),
                                    LineSource(-1, 0.5), k, Panels{1e-8});
        BOOST_TEST(far_field_error(half, far_field_of(whole), pi) < 1e-8);
        BOOST_TEST(std::abs(half.insertion_loss(4, 1) - whole.insertion_loss(4, 1)) < 1e-6);
        BOOST_TEST(std::abs(half.density(1.4) - whole.density(1.4)) < 1e-6);
        BOOST_TEST(half.density(0.6) == 0.0);
        BOOST_TEST(std::abs(2 * half.cross_section() / whole.cross_section() - 1) < 1e-7);
    }
}

BOOST_AUTO_TEST_CASE(only_the_fluid_has_a_field) {
    const Solution solution =
        solve(Scene({triangle(hard)}, hard), PlaneWave::from_degrees(-30), k, Panels{1e-3});
    const std::vector<double> x{0.2, 2.0, 2.0, 0.5, std::nan(""), 3.0};
    const std::vector<double> y{0.2, 1.0, -0.1, 0.5, 1.0, 0.0};
    std::vector<Complex> u(x.size());
    BOOST_TEST(!solution.field(x.size(), x.data(), y.data(), u.data()));
    for (std::size_t n = 0; n < x.size(); ++n) {
        const bool fluid = n % 2 == 1;
        BOOST_TEST((fluid ? std::abs(u[n] - solution.field(x[n], y[n])) < 1e-13
                          : std::isnan(u[n].real())));
        BOOST_TEST(std::isnan(solution.scattered_field(x[n], y[n]).real()) != fluid);
        BOOST_TEST(std::isnan(solution.incident_field(x[n], y[n]).real()) != fluid);
        BOOST_TEST(std::isnan(solution.gradient(x[n], y[n])[1].real()) != fluid);
        BOOST_TEST(std::isnan(solution.insertion_loss(x[n], y[n])) != fluid);
    }
    BOOST_TEST(std::isnan(solution.far_field(-0.1).real()));
    BOOST_TEST(std::isfinite(solution.far_field(-pi).real()));
}

BOOST_AUTO_TEST_CASE(jumps_are_those_of_the_field_beside_each_part) {
    const Material lossy = Material::impedance({0.5, 0.2});
    const Scene scene(
        {Part::polygon({{0, 1}, {1, 1}, {0, 2}}, {soft, hard, lossy}),
         Part::wall({{3, 1}, {2, 1}}, {lossy}, {soft}),
         Part::wall({{2, 2}, {3, 2}}, Material::sheet(1.5)), Part::wall({{5, 0}, {4, 0}}, lossy)},
        hard);
    const Solution solution = solve(scene, PlaneWave::from_degrees(-60), k, Panels{1e-6});
    struct Sample {
        double s;
        Point point;
        Direction normal;
        bool is_thin;
        bool keeps_field;
    };
    const double root = std::numbers::sqrt2;
    for (const Sample& at :
         {Sample{0.4, {0.4, 1}, {0, -1}, false, true},
          Sample{1 + 0.25 * root, {0.75, 1.25}, {1 / root, 1 / root}, false, false},
          Sample{1.3 + root, {0, 1.7}, {-1, 0}, false, false},
          Sample{2.3 + root, {2.7, 1}, {0, -1}, true, false},
          Sample{3.3 + root, {2.3, 2}, {0, 1}, true, true},
          Sample{4.3 + root, {4.7, 0}, {0, 1}, false, false}}) {
        const auto beside = [&](double step) {
            const double x = at.point.x + step * at.normal.x;
            const double y = at.point.y + step * at.normal.y;
            const auto slope = solution.gradient(x, y);
            return std::array{solution.field(x, y),
                              at.normal.x * slope[0] + at.normal.y * slope[1]};
        };
        const auto left = beside(1e-9);
        const auto right = at.is_thin ? beside(-1e-9) : std::array<Complex, 2>{};
        const auto jumps = solution.jumps(at.s);
        BOOST_TEST_CONTEXT("at s = " << at.s) {
            BOOST_TEST(std::abs(jumps[0] - (left[0] - right[0])) < 1e-3);
            BOOST_TEST(std::abs(jumps[1] - (left[1] - right[1])) < 1e-3);
            BOOST_TEST(solution.density(at.s) == jumps[at.keeps_field ? 1 : 0]);
            BOOST_TEST(std::abs(solution.density(at.s)) > 0.01);
        }
    }
}

BOOST_AUTO_TEST_CASE(what_is_scattered_and_absorbed_is_taken_from_the_wave) {
    const Scene scene({triangle(Material::impedance({0.5, 0.2})),
                       Part::wall({{-1, 0}, {2, 1}}, Material::sheet(1.0, Complex(0.4, 0.1)))});
    const Solution solution = solve(scene, PlaneWave::from_radians(2.0), k, Panels{1e-7});
    const double scattered = solution.cross_section();
    BOOST_TEST(std::abs(scattered / summed_cross_section(solution, k) - 1) < 1e-12);
    BOOST_TEST(solution.absorption() > 0.1 * scattered);
    BOOST_TEST(std::abs(scattered + solution.absorption() - solution.far_field(2.0).imag() / k) <
               1e-7 * scattered);
}

/// Within an angle of the admittance from the ground, F falls to zero.
BOOST_AUTO_TEST_CASE(the_cross_section_resolves_grazing_angles_over_nearly_hard_ground) {
    const Scene scene({Part::wall({{0, 0}, {0, 1}}, hard)}, Material::impedance(1e-4));
    const Solution solution = solve(scene, PlaneWave::from_degrees(-30), k, Panels{1e-3});
    // The tanh rule, which crowds its nodes towards both ends.
    constexpr double step = 0.05;
    double total = 0.0;
    for (int n = -400; n <= 400; ++n) {
        total += std::norm(solution.far_field(pi / 2 * (1 + std::tanh(n * step)))) /
                 std::pow(std::cosh(n * step), 2);
    }
    BOOST_TEST(std::abs(total * step / (16 * k) / solution.cross_section() - 1) < 1e-11);
}

BOOST_AUTO_TEST_CASE(monostatic_is_the_echo_of_each_wave_alone) {
    const Solver solver(Scene({triangle(soft)}, hard), k, Panels{1e-3});
    std::vector<double> theta(150);
    for (std::size_t n = 0; n < theta.size(); ++n) {
        theta[n] = 0.03 * static_cast<double>(n) - 0.5;
    }
    std::vector<Complex> echoes(theta.size());
    BOOST_TEST(!solver.monostatic(theta.size(), theta.data(), echoes.data()));
    for (std::size_t n = 0; n < theta.size(); n += 7) {
        if (theta[n] < 0.0 || theta[n] > pi) {
            BOOST_TEST(std::isnan(echoes[n].real()));
        } else {
            const Solution alone = solver.solve(PlaneWave::from_radians(theta[n] - pi));
            BOOST_TEST(std::abs(echoes[n] - alone.far_field(theta[n])) < 1e-10);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_national_grid_changes_only_the_rounding) {
    const auto behind_a_pier = [](double east, double north) {
        const Scene scene(
            {Part::wall({{east, north}, {east + 100, north + 30}}, hard),
             Part::polygon({{east + 40, north - 20}, {east + 70, north}, {east + 50, north + 60}},
                           Material::impedance(0.4))});
        return solve(scene, LineSource(east - 30, north + 80), 0.05, Panels{1e-7})
            .field(east + 90, north - 10);
    };
    BOOST_TEST(std::abs(behind_a_pier(431'207, 5'812'345) / behind_a_pier(0, 0) - 1.0) < 1e-7);
}

BOOST_AUTO_TEST_SUITE_END()
