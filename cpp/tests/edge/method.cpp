// Physical identities, on cases that between them reach every branch of the edge-wave method.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <screenwave/screenwave.hpp>
#include <vector>

namespace sw = screenwave;

namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr sw::EdgeWaves ten_digits{1e-10};

std::vector<sw::Geometry> varied_screens(sw::Boundary boundary) {
    std::vector<sw::Interval> many;
    for (int n = -4; n < 5; ++n) {
        many.push_back({.start = n + 0.1, .end = n + 0.8});
    }
    return {sw::Geometry::screen({{0.0, 1.0}}, boundary),
            sw::Geometry::screen({{-3.0, -2.999}, {0.0, 1.0}, {1.0 + 1e-7, 4.0}}, boundary),
            sw::Geometry::screen(many, boundary), sw::Geometry::screen({{0.0, endless}}, boundary),
            sw::Geometry::screen({{-endless, 1.0}, {2.0, 3.0}, {3.5, endless}}, boundary)};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(edge_waves)

BOOST_AUTO_TEST_CASE(the_boundary_conditions_hold) {
    const std::vector<sw::Wave> waves{sw::PlaneWave::from_degrees(-60),
                                      sw::PlaneWave::from_degrees(180),
                                      sw::PlaneWave::from_direction(1.0, 1e-7),
                                      sw::LineSource(0.2, -0.01), sw::LineSource(-300.0, 40.0)};
    for (const auto boundary : {sw::Boundary::soft, sw::Boundary::hard}) {
        for (const sw::Geometry& screen : varied_screens(boundary)) {
            for (const double k : {0.1, 300.0}) {
                for (const sw::Solution& solution :
                     sw::Solver(screen, k, ten_digits).solve(waves)) {
                    BOOST_CHECK_SMALL(boundary == sw::Boundary::soft
                                          ? std::abs(solution.field(0.5, 0.0))
                                          : std::abs(solution.gradient(0.5, 0.0)[1]) / k,
                                      1e-10);
                }
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_source_far_field_is_a_plane_wave_field) {
    for (const auto boundary : {sw::Boundary::soft, sw::Boundary::hard}) {
        for (const sw::Geometry& screen : varied_screens(boundary)) {
            const sw::Solver solver(screen, 7.0, ten_digits);
            for (const sw::Point point : {sw::Point{0.4, 0.3}, sw::Point{-2e3, -0.5}}) {
                const sw::Solution source = solver.solve(sw::LineSource(point.x, point.y));
                for (const double theta : {0.01, 1.1, -2.0}) {
                    const auto wave = sw::PlaneWave::from_radians(theta + std::numbers::pi);
                    BOOST_CHECK_SMALL(
                        std::abs(source.far_field(theta) -
                                 solver.solve(wave).scattered_field(point.x, point.y)),
                        1e-10);
                }
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(the_cross_section_is_the_power_in_the_far_field) {
    constexpr double k = 400.0;
    std::vector<double> theta(2000);
    for (std::size_t n = 0; n < theta.size(); ++n) {
        theta[n] = std::numbers::pi * (static_cast<double>(n) + 0.5) / 2000;
    }
    for (const auto boundary : {sw::Boundary::soft, sw::Boundary::hard}) {
        const sw::Solver solver(varied_screens(boundary)[1], k, ten_digits);
        for (const sw::Solution& solution :
             solver.solve({sw::PlaneWave::from_degrees(70), sw::LineSource(0.3, 0.2)})) {
            std::vector<double> widths(theta.size());
            solution.echo_width(theta.size(), theta.data(), widths.data());
            double mean = 0.0;
            for (const double width : widths) {
                mean += width / 2000;
            }
            BOOST_CHECK_SMALL(mean / solution.cross_section() - 1, 1e-10);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_density_is_the_jump_across_the_strip) {
    for (const auto boundary : {sw::Boundary::soft, sw::Boundary::hard}) {
        for (const sw::Geometry& screen : varied_screens(boundary)) {
            const auto solution =
                sw::solve(screen, sw::PlaneWave::from_degrees(-20), 5.0, ten_digits);
            const auto side = [&](double y) {
                return boundary == sw::Boundary::soft ? solution.gradient(0.7, y)[1]
                                                      : solution.field(0.7, y);
            };
            BOOST_CHECK_SMALL(std::abs(solution.density(0.7) - (side(0.0) - side(-1e-300))), 1e-9);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
