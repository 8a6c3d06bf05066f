// Each instruction set's corner waves, by identities that the method does not build in.
#include "corner/method.hpp"

#include <boost/test/unit_test.hpp>
#include <numbers>

#include "algebra/gmres.hpp"
#include "geometry/plan.hpp"

namespace level = screenwave::SCREENWAVE_ISA;

BOOST_AUTO_TEST_SUITE(corner_waves)

namespace {

using namespace screenwave;
using detail::SceneScattered;

std::shared_ptr<const SceneScattered> solved(Boundary boundary, double k,
                                             const detail::IncidentSum& wave) {
    const Scene scene({Part::wall({{0, 1}, {0, 0}, {1, 0}}, boundary),
                       Part::polygon({{2, 0}, {3, -1}, {2.5, -1}}, boundary)});
    const auto network =
        std::make_shared<const detail::rays::Network>(detail::layout_of(scene), 20'000);
    return level::corner::factor(network, k, CornerWaves{1e-8})->solve({&wave, 1}, 0.0).front();
}

/// `points` is the size of the map that it is said to belong to.
Complex field_at(const SceneScattered& solution, Point point, std::size_t points = 1) {
    Complex u;
    solution.field({.x = {&point.x, 1},
                    .y = {&point.y, 1},
                    .u = {&u, 1},
                    .du_dx = {},
                    .du_dy = {},
                    .points_in_all = points});
    return u;
}

Complex far_field_at(const SceneScattered& solution, double theta) {
    const Direction direction{std::cos(theta), std::sin(theta)};
    Complex value;
    solution.far_field({&direction, 1}, {&value, 1});
    return value;
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_source_far_away_is_a_plane_wave) {
    constexpr Point source{2.0, 2.0};
    const Direction down{-std::sqrt(0.5), -std::sqrt(0.5)};
    for (const auto& [boundary, k] : {std::pair{Boundary::soft, 4.0}, {Boundary::hard, 1e5}}) {
        const auto plane = solved(boundary, k, {{1.0, down}});
        const Complex far =
            far_field_at(*solved(boundary, k, {{1.0, source}}), std::numbers::pi / 4);
        BOOST_TEST(std::abs(field_at(*plane, source) - far) < 1e-8);
        const Complex tabulated =
            field_at(*plane, {1.7, 0.9}, 1'000'000) - field_at(*plane, {1.7, 0.9});
        BOOST_TEST((tabulated != 0.0 && std::abs(tabulated) < 1e-9));
    }
}

BOOST_AUTO_TEST_CASE(energy_balances_for_a_sum_of_waves) {
    constexpr double k = 5.0;
    constexpr int directions = 100;
    const auto solution =
        solved(Boundary::hard, k, {{1.0, Direction{1.0, 0.0}}, {Complex(0, 6), Point{1.0, 1.0}}});
    double power = 0.0;
    for (int n = 0; n < directions; ++n) {
        power += std::norm(far_field_at(*solution, 2 * std::numbers::pi * n / directions));
    }
    BOOST_TEST(solution->cross_section().value_or(0.0) == power / (4 * k * directions),
               boost::test_tools::tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(gmres_solves_what_plain_iteration_would_not) {
    namespace algebra = level::algebra;
    constexpr std::size_t size = 7;
    algebra::Matrix matrix(size, size);
    algebra::Matrix given(size, 1);
    for (std::size_t row = 0; row < size; ++row) {
        given.set(row, 0, {static_cast<double>(row), 1.0});
        for (std::size_t column = 0; column < size; ++column) {
            matrix.set(row, column,
                       std::polar(2.0, static_cast<double>(row * row + 3 * row * column)));
        }
    }
    algebra::Matrix answer = given;
    const auto apply = [&](algebra::View column) {
        set_product(column, matrix.view(), algebra::Matrix(column).view());
    };
    BOOST_TEST(algebra::solve_second_kind(apply, answer, 1e-13) <= 1e-13);
    add_product(given.view(), 1.0, matrix.view(), answer.view());
    for (std::size_t row = 0; row < size; ++row) {
        BOOST_TEST(std::abs(given(row) - answer(row)) < 1e-11);
    }
}

BOOST_AUTO_TEST_SUITE_END()
