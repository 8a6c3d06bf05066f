// The public interface as a host program meets it: errors, threads and lifetimes.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <functional>
#include <future>
#include <limits>
#include <screenwave/screenwave.hpp>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace sw = screenwave;

namespace {

sw::Geometry two_strips() { return sw::Geometry::screen({{2.5, 6.0}, {0.0, 2.0}}); }

struct Problem {
    std::string name;
    std::function<sw::Solver()> solver;
    sw::Superposition wave;
};

/// One for each way of solving.
std::vector<Problem> problems() {
    const auto wave = sw::PlaneWave::from_degrees(-45);
    const sw::Superposition sum = wave + 2.0 * sw::LineSource(-1.0, 2.0);
    const sw::GaussianBeam beam(0.6, {1.0, 1.0}, wave);
    const sw::Material lining = sw::Material::impedance({0.4, -0.3});
    const sw::Part wall = sw::Part::wall({{3, 0}, {3, 1}, {4, 2}}, sw::Boundary::hard);
    const sw::Geometry grating = sw::Geometry::grating(two_strips().intervals(), 7.0, lining);
    const sw::EdgeWaves loose{1e-3};
    return {{"EdgeWaves", [] { return sw::Solver(two_strips(), 50.0); }, wave},
            {"Galerkin", [] { return sw::Solver(two_strips(), 50.0, sw::Galerkin{.degree = 3}); },
             wave},
            {"CornerWaves",
             [=] { return sw::Solver(sw::Scene({wall}), 5.0, sw::CornerWaves{1e-3}); }, sum},
            {"Panels", [=] { return sw::Solver(sw::Scene({wall}), 20.0, sw::Panels{0.1}); }, sum},
            {"ground", [=] { return sw::Solver(sw::Scene({wall}, lining), 2.0, sw::Panels{0.1}); },
             sum},
            {"lining", [=] { return sw::Solver(two_strips().made_of(lining), 5.0, loose); }, sum},
            {"grating", [=] { return sw::Solver(grating, 5.0, loose); }, wave},
            {"beam", [=] { return sw::Solver(two_strips(), 5.0, loose); }, beam}};
}

/// Points from beside the strips out to a thousand spans, where a solution must solve again.
std::vector<sw::Complex> field_on_a_spiral(const sw::Solution& solution, std::size_t points,
                                           bool above_ground) {
    std::vector<double> x(points);
    std::vector<double> y(x.size());
    for (std::size_t n = 0; n < x.size(); ++n) {
        const auto turn = 1500 * static_cast<double>(n) / static_cast<double>(points);
        x[n] = std::exp(turn / 170) * std::cos(turn);
        y[n] = std::exp(turn / 170) * std::sin(turn);
        y[n] = above_ground ? std::abs(y[n]) : y[n];
    }
    std::vector<sw::Complex> u(x.size());
    static_cast<void>(solution.field(x.size(), x.data(), y.data(), u.data()));
    return u;
}

/// All that a solution makes on first use.
std::vector<sw::Complex> everything(const Problem& problem, const sw::Solution& solution) {
    const bool is_cheap = problem.name == "EdgeWaves" || problem.name == "Galerkin";
    // More than one block of points, which is when tables are made.
    auto values = field_on_a_spiral(solution, is_cheap ? 1500 : 300, problem.name == "ground");
    values.insert(values.end(), {solution.error_estimate(), solution.absorption(),
                                 solution.gradient(1.0, 1.0)[0], solution.density(0.5)});
    values.push_back(problem.name == "grating" ? solution.orders().front().reflection
                                               : solution.cross_section());
    if (is_cheap || problem.name == "beam") {
        values.push_back(solution.sensitivity(1.0, 1.0).front());
    }
    return values;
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
    for (const Problem& problem : problems()) {
        sw::set_threads(1);
        const auto expected = everything(problem, problem.solver().solve(problem.wave));

        sw::set_threads(3);
        const sw::Solver solver = problem.solver();
        const sw::Solution shared = solver.solve(problem.wave);
        std::vector<std::vector<sw::Complex>> results(4);
        std::vector<std::thread> threads;
        threads.reserve(results.size());
        for (std::size_t n = 0; n < results.size(); ++n) {
            threads.emplace_back([&, n] {
                results[n] = everything(problem, n % 2 == 0 ? shared : solver.solve(problem.wave));
            });
        }
        for (std::size_t n = 0; n < results.size(); ++n) {
            threads[n].join();
            BOOST_CHECK_MESSAGE(results[n] == expected, problem.name);
        }
    }
}

BOOST_AUTO_TEST_CASE(threads_share_a_scene_whose_rays_are_not_yet_traced) {
    const auto triangle = sw::Part::polygon({{0, 0}, {1, 0}, {0, 1}}, sw::Boundary::soft);
    const auto far_field = [](const sw::Scene& scene) {
        return sw::solve(scene, sw::PlaneWave::from_degrees(-50), 1e4).far_field(1.0);
    };
    const sw::Scene shared({triangle});
    std::vector<std::future<sw::Complex>> results(4);
    for (auto& result : results) {
        result = std::async(std::launch::async, far_field, std::cref(shared));
    }
    for (auto& result : results) {
        BOOST_CHECK_EQUAL(result.get(), far_field(sw::Scene({triangle})));
    }
}

BOOST_AUTO_TEST_CASE(an_interrupted_solver_stays_usable) {
    sw::set_threads(2);
    for (const Problem& problem : problems()) {
        if (problem.name == "grating" || problem.name == "beam") {
            continue;  // one has no far field, and the other no solver of its own
        }
        const sw::Solver solver = problem.solver();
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
