// A program written against release 1.0. It must compile and pass unchanged in every later one.
//
// It leans on what a change could break without touching a name: visitors with no catch-all,
// switches with no default, structured bindings, aggregates, and calls that a further overload
// could make ambiguous.
#include <boost/test/unit_test.hpp>
#include <screenwave/screenwave.hpp>
#include <type_traits>

namespace sw = screenwave;

namespace {

struct WaveHeight {
    double operator()(const sw::PlaneWave& wave) const { return wave.direction().y; }
    double operator()(const sw::LineSource& source) const { return source.position().y; }
};

struct MethodSetting {
    double operator()(const sw::EdgeWaves& method) const {
        const auto [tol] = method;
        return tol;
    }
    double operator()(const sw::Galerkin& method) const {
        const auto [degree, layers, grading, alpha] = method;
        return degree + layers.value_or(0) + grading + alpha;
    }
};

/// The tests are compiled with -Wswitch, so a further enumerator shows here.
int code_of(const sw::Geometry& geometry) {
    int code = 0;
    switch (geometry.kind()) {
        case sw::Kind::screen:
            break;
        case sw::Kind::aperture:
            code = 2;
    }
    switch (geometry.boundary()) {
        case sw::Boundary::soft:
            break;
        case sw::Boundary::hard:
            ++code;
    }
    return code;
}

static_assert(std::is_same_v<sw::Wave, std::variant<sw::PlaneWave, sw::LineSource>>);
static_assert(std::is_same_v<sw::Method, std::variant<sw::EdgeWaves, sw::Galerkin>>);

}  // namespace

BOOST_AUTO_TEST_SUITE(release_1_0)

BOOST_AUTO_TEST_CASE(every_alternative_can_be_visited) {
    const sw::Geometry gap(sw::Kind::aperture, {{0.0, 2.0}}, sw::Boundary::hard);
    BOOST_CHECK_EQUAL(code_of(gap.placed({1.0, 2.0}, {0.0, 3.0})), 3);
    const std::vector<sw::Wave> waves{sw::PlaneWave::from_degrees(-90), sw::LineSource(1.0, 4.0)};
    BOOST_CHECK_EQUAL(std::visit(WaveHeight{}, waves[0]), -1.0);
    BOOST_CHECK_EQUAL(std::visit(WaveHeight{}, waves[1]), 4.0);

    const sw::Method method = sw::Galerkin{3, 8, 0.25, 1.0};
    sw::validate(method);
    const sw::Solver solver(gap, 5.0, method);
    BOOST_CHECK_EQUAL(std::visit(MethodSetting{}, solver.method()), 12.25);
    const std::vector<sw::Solution> solutions = sw::Solver(gap, 5.0).solve(waves);
    BOOST_CHECK_EQUAL(std::visit(MethodSetting{}, solutions.back().method()), 1e-8);
}

BOOST_AUTO_TEST_CASE(calls_resolve_as_they_did) {
    const auto screen = sw::Geometry::screen({{0.0, 2.0}, {2.5, 6.0}});
    const auto wave = sw::PlaneWave::from_direction(1, -1);
    const sw::Complex expected(-0.9858, 0.5460);
    for (const sw::Solution& solution :
         {sw::solve(screen, wave, 5), sw::solve(screen, wave, 5, {}),
          sw::solve(screen, wave, 5, sw::EdgeWaves{1e-6}),
          sw::solve(screen, wave, 5, sw::Galerkin{}), sw::Solver(screen, 5, {}).solve(wave),
          sw::Solver(screen, 5).solve(sw::Wave(wave))}) {
        BOOST_CHECK_LT(std::abs(solution.field(1, 2) - expected), 2e-4);
        const sw::Method& method = solution.method();
        BOOST_CHECK_GT(std::visit(MethodSetting{}, method), 0.0);
    }
    const auto [error, message] =
        sw::solve(screen, wave, 1e12).shortfall().value_or(sw::Shortfall{0.0, ""});
    BOOST_CHECK(error > 0.0 && !message.empty());
    const auto [version, level, levels, compiler, eigen, boost] = sw::build_info();
    BOOST_CHECK(!version.empty());
}

BOOST_AUTO_TEST_SUITE_END()
