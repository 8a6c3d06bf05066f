// The public interface as a host program meets it: errors, threads and lifetimes.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <limits>
#include <screenwave/screenwave.hpp>
#include <stdexcept>
#include <thread>
#include <vector>

namespace sw = screenwave;

namespace {

sw::Geometry two_strips() { return sw::Geometry::screen({{2.5, 6.0}, {0.0, 2.0}}); }

std::vector<sw::Method> both_methods() { return {sw::EdgeWaves{}, sw::Galerkin{.degree = 3}}; }

/// Points from beside the strips out to a thousand spans, where a solution must solve again.
std::vector<sw::Complex> field_on_a_spiral(const sw::Solution& solution) {
    std::vector<double> x(1500);
    std::vector<double> y(x.size());
    for (std::size_t n = 0; n < x.size(); ++n) {
        const auto turn = static_cast<double>(n);
        x[n] = std::exp(turn / 170) * std::cos(turn);
        y[n] = std::exp(turn / 170) * std::sin(turn);
    }
    std::vector<sw::Complex> u(x.size());
    static_cast<void>(solution.field(x.size(), x.data(), y.data(), u.data()));
    return u;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(interface)

BOOST_AUTO_TEST_CASE(bad_input_throws) {
    constexpr double infinite = std::numeric_limits<double>::infinity();
    const auto wave = sw::PlaneWave::from_degrees(-45);
    BOOST_CHECK_THROW(sw::Geometry::screen({}), std::invalid_argument);
    BOOST_CHECK_THROW(sw::Geometry::screen({{0.0, 2.0}, {1.0, 3.0}}), std::invalid_argument);
    BOOST_CHECK_THROW(sw::PlaneWave::from_direction(0.0, 0.0), std::invalid_argument);
    BOOST_CHECK_THROW(sw::Solver(two_strips(), -1.0), std::invalid_argument);
    BOOST_CHECK_THROW(sw::Solver(two_strips(), 1e20), std::invalid_argument);
    BOOST_CHECK_THROW(sw::Solver(two_strips(), 1.0, sw::Galerkin{.degree = -1}),
                      std::invalid_argument);
    BOOST_CHECK_THROW(sw::solve(two_strips(), sw::LineSource(1.0, 0.0), 1.0),
                      std::invalid_argument);
    BOOST_CHECK_THROW(static_cast<void>(sw::solve(two_strips(), wave, 1.0).coefficients()),
                      std::invalid_argument);
    BOOST_CHECK_THROW(
        static_cast<void>(
            sw::solve(sw::Geometry::screen({{0.0, infinite}}), wave, 1.0).cross_section()),
        std::domain_error);
}

BOOST_AUTO_TEST_CASE(a_tolerance_that_cannot_be_met_is_reported) {
    const auto wave = sw::PlaneWave::from_degrees(-45);
    BOOST_CHECK(!sw::solve(two_strips(), wave, 1e4).shortfall());
    BOOST_CHECK(sw::solve(two_strips(), wave, 1e12).shortfall());
}

BOOST_AUTO_TEST_CASE(the_methods_agree_on_a_placed_aperture) {
    const auto gaps =
        sw::Geometry::aperture(two_strips().intervals()).placed({10.0, -3.0}, {1.0, 2.0});
    const auto wave = sw::PlaneWave::from_degrees(10);
    const sw::Solution exact = sw::solve(gaps, wave, 30.0);
    const sw::Solution galerkin = sw::solve(gaps, wave, 30.0, sw::Galerkin{});
    BOOST_CHECK_SMALL(galerkin.transmission() - exact.transmission(), 1e-4);
    BOOST_CHECK_SMALL(std::abs(galerkin.field(12.0, -2.0) - exact.field(12.0, -2.0)), 1e-4);
    BOOST_CHECK_SMALL(galerkin.insertion_loss(12.0, -2.0) - exact.insertion_loss(12.0, -2.0), 1e-2);
    BOOST_CHECK_SMALL(std::abs(galerkin.gradient(9.0, 1.0)[0] - exact.gradient(9.0, 1.0)[0]),
                      30e-4);
    BOOST_CHECK_LT(galerkin.error_estimate(), 1e-4);
}

BOOST_AUTO_TEST_CASE(threads_share_a_solver_and_get_the_same_bits) {
    const auto wave = sw::PlaneWave::from_degrees(-45);
    for (const sw::Method& method : both_methods()) {
        sw::set_threads(1);
        const auto expected = field_on_a_spiral(sw::solve(two_strips(), wave, 50.0, method));

        sw::set_threads(3);
        const sw::Solver solver(two_strips(), 50.0, method);
        const sw::Solution shared = solver.solve(wave);
        std::vector<std::vector<sw::Complex>> results(4);
        std::vector<double> estimates(results.size());
        std::vector<std::thread> threads;
        threads.reserve(results.size());
        for (std::size_t n = 0; n < results.size(); ++n) {
            threads.emplace_back([&, n] {
                results[n] = field_on_a_spiral(n % 2 == 0 ? shared : solver.solve(wave));
                estimates[n] = shared.error_estimate() + shared.cross_section();
            });
        }
        for (std::size_t n = 0; n < results.size(); ++n) {
            threads[n].join();
            BOOST_CHECK(results[n] == expected);
            BOOST_CHECK_EQUAL(estimates[n], estimates[0]);
        }
    }
}

BOOST_AUTO_TEST_CASE(an_interrupted_solver_stays_usable) {
    sw::set_threads(2);
    for (const sw::Method& method : both_methods()) {
        const sw::Solver solver(two_strips(), 50.0, method);
        const std::vector<double> theta(300'000, 1.0);
        std::vector<sw::Complex> values(theta.size());
        {
            const sw::InterruptScope scope([] { throw std::range_error("stop"); });
            BOOST_CHECK_THROW(
                static_cast<void>(solver.monostatic(theta.size(), theta.data(), values.data())),
                std::range_error);
        }
        BOOST_CHECK(!solver.monostatic(1, theta.data(), values.data()));
        const auto wave = sw::PlaneWave::from_direction(-std::cos(1.0), -std::sin(1.0));
        BOOST_CHECK_SMALL(std::abs(values[0] - solver.solve(wave).far_field(1.0)), 1e-12);
    }
}

BOOST_AUTO_TEST_SUITE_END()
