// Whole solutions at each instruction set, which also shows the sanitizers every path.
#include "galerkin/method.hpp"

#include <array>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <utility>
#include <vector>

#include "worst.hpp"

namespace detail = screenwave::detail;
namespace galerkin = screenwave::SCREENWAVE_ISA::galerkin;
using screenwave::Complex;
using screenwave::Direction;

namespace {

std::shared_ptr<const detail::GalerkinScattered> solve(double k, int degree, Direction wave) {
    const detail::Screen screen{{{0.0, 1.0}, {1.25, 1.75}}, screenwave::Boundary::soft, k};
    return std::dynamic_pointer_cast<const detail::GalerkinScattered>(
        galerkin::factor(screen, {.degree = degree})->solve(wave));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(galerkin_solution)

BOOST_AUTO_TEST_CASE(the_field_vanishes_on_the_strips_and_its_gradient_jumps_by_the_density) {
    const std::vector<double> x{1e-7, 0.3, 0.6, 0.999, 1.4};
    const std::vector<double> y(x.size(), 0.0);
    for (const double k : {0.01, 60.0, 1e5}) {
        for (const Direction wave : {Direction{0.6, -0.8}, Direction{-1.0, -0.0}}) {
            const auto solution = solve(k, 8, wave);
            std::vector<Complex> u(x.size());
            std::vector<Complex> du_dx(x.size());
            std::vector<Complex> du_dy(x.size());
            BOOST_CHECK(!solution->field({x, y, u, du_dx, du_dy}));
            Worst total_field;
            Worst jump;
            for (std::size_t index = 0; index < x.size(); ++index) {
                total_field.add(std::abs(u[index] + std::polar(1.0, k * wave.x * x[index])));
                Complex density;
                solution->density(x[index] < 1 ? 0 : 1, {&x[index], 1}, {&density, 1});
                jump.add(std::abs(2.0 * du_dy[index] - density) / (k + std::abs(density)));
            }
            BOOST_CHECK_LT(total_field.value(), 2e-4);
            BOOST_CHECK_LT(jump.value(), 1e-9);
        }
    }
}

// Series and whole-strip sources in a map, against paths of descent and panels for a few points.
BOOST_AUTO_TEST_CASE(the_shortcuts_of_a_map_agree_with_quadrature) {
    std::vector<double> x;
    std::vector<double> y;
    for (const double height : {0.0, 1e-9, -1e-3, 0.02, 0.11, -0.4, 3.0}) {
        for (const double along : {-2.0, -0.03, 1e-6, 0.15, 0.41, 0.9, 1.1, 1.5, 1.8, 4.0}) {
            x.push_back(along);
            y.push_back(height);
        }
    }
    for (const double k : {0.01, 9.0, 99.0, 700.0, 2e4, 1e7}) {
        for (const auto& [degree, wave] :
             {std::pair{5, Direction{0.6, -0.8}}, std::pair{9, Direction{-1.0, -1e-9}}}) {
            const auto solution = solve(k, degree, wave);
            const auto fields = [&](std::size_t points_in_all) {
                std::array<std::vector<Complex>, 3> parts;
                parts.fill(std::vector<Complex>(x.size()));
                BOOST_CHECK(!solution->field({x, y, parts[0], parts[1], parts[2], points_in_all}));
                return parts;
            };
            const auto few = fields(1);
            const auto many = fields(1'000'000);
            BOOST_CHECK(few != many);
            Worst worst;
            for (std::size_t n = 0; n < x.size(); ++n) {
                const double slope = k + std::abs(few[1][n]) + std::abs(few[2][n]);
                worst.add(std::abs(many[0][n] - few[0][n]));
                worst.add(std::abs(many[1][n] - few[1][n]) / slope);
                worst.add(std::abs(many[2][n] - few[2][n]) / slope);
            }
            BOOST_CHECK_LT(worst.value(), 2e-12);
        }
    }
}

BOOST_AUTO_TEST_CASE(errors_fall_with_the_degree) {
    const Direction wave{0.6, -0.8};
    const auto coarse = solve(200, 1, wave);
    const auto middle = solve(200, 4, wave);
    const auto fine = solve(200, 7, wave);
    BOOST_CHECK_LT(middle->energy_distance(*fine), 0.1 * coarse->energy_distance(*fine));
    BOOST_CHECK_LT(middle->error_estimate(), 0.1 * coarse->error_estimate());
}

BOOST_AUTO_TEST_SUITE_END()
