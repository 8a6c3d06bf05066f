// Each quick way to a field or a far field, against the plain sum over all the edges.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "edge/field.hpp"
#include "edge/near_line.hpp"
#include "edge/verified.hpp"
#include "worst.hpp"

namespace {
namespace quick {

namespace sw = screenwave;
namespace edge = screenwave::SCREENWAVE_ISA::edge;
namespace simd = screenwave::SCREENWAVE_ISA::simd;

constexpr double tolerance = 1e-5;
/// What a quick way may add to the error.
constexpr double spare = tolerance / 8;

struct Row {
    std::size_t strips;
    double length;
    sw::Material material;
    sw::detail::Incident wave;
    bool is_wall = false;
};

/// One parity of a solve at k = 1.
struct Solved {
    explicit Solved(const Row& row) {
        sw::detail::Screen screen{.strips = {},
                                  .boundary = sw::Boundary::soft,
                                  .k = 1.0,
                                  .materials = {row.material},
                                  .is_wall = row.is_wall};
        for (std::size_t n = 0; n < row.strips; ++n) {
            const auto place = static_cast<double>(2 * n);
            screen.strips.push_back({.start = row.length * (place + 0.4 * std::sin(place)),
                                     .end = row.length * (place + 1)});
        }
        span = screen.strips.back().end;
        if (row.is_wall) {
            screen.strips.front().start = -std::numeric_limits<double>::infinity();
            screen.strips.back().end = std::numeric_limits<double>::infinity();
        }
        const edge::Systems systems(screen, tolerance);
        attempt =
            edge::solve_verified(systems, 0, {.terms = {{.weight = 1.0, .wave = row.wave}}}, false)
                .attempt;
    }

    [[nodiscard]] const edge::Response& response() const { return attempt.back()->response; }

    double span;
    edge::Attempt attempt;
};

struct Map {
    Map(std::size_t count, double span, double height) : x(count), y(count), values(3 * count) {
        std::seed_seq seed{7};
        std::mt19937 random(seed);
        std::uniform_real_distribution<double> uniform(-1.0, 1.0);
        for (std::size_t n = 0; n < count; ++n) {
            x[n] = span * (0.5 + 0.6 * uniform(random));
            y[n] = height * std::pow(uniform(random), 3);
        }
    }

    sw::detail::FieldBlock block() {
        const std::span all(values);
        return {.x = x,
                .y = y,
                .u = all.first(x.size()),
                .du_dx = all.subspan(x.size(), x.size()),
                .du_dy = all.last(x.size())};
    }

    /// At the first few of these points.
    double error(const edge::Response& response, const edge::Indices& indices, bool less_wall) {
        Map plain = *this;
        edge::clear(plain.block());
        edge::EdgeRange range = response.edges->all;
        range.less_wall = less_wall;
        const std::span some(indices.data(), std::min<std::size_t>(indices.size(), 24));
        edge::add_at(plain.block(), some, [&](const sw::detail::FieldBlock& part) {
            edge::add_field(response, range, part);
        });
        Worst worst;
        for (std::size_t n = 0; n < 3 * some.size(); ++n) {
            const std::size_t entry = some[n / 3] + n % 3 * x.size();
            worst.add(std::abs(values[entry] - plain.values[entry]));
        }
        return worst.value();
    }

    std::vector<double> x;
    std::vector<double> y;
    std::vector<sw::Complex> values;
};

std::vector<Row> rows(std::size_t strips) {
    const sw::Direction slanted{.x = 0.6, .y = -0.8};
    const sw::Direction grazing{.x = std::cos(1e-3), .y = -std::sin(1e-3)};
    const sw::Material lined = sw::Material::impedance({0.3, -0.8});
    return {{strips, 12.0, sw::Boundary::soft, slanted},
            {strips, 0.05, sw::Boundary::hard, slanted},
            {strips, 5.0, sw::Boundary::hard, sw::Point{.x = 30.0, .y = 2.0}},
            {strips, 5.0, sw::Boundary::soft, grazing, true},
            {strips, 5.0, lined, slanted, true}};
}

}  // namespace quick
}  // namespace

BOOST_AUTO_TEST_SUITE(many_points)

BOOST_AUTO_TEST_CASE(bands_of_the_spectrum_give_the_field_away_from_the_line) {
    using namespace quick;
    for (const Row& row : rows(60)) {
        const Solved solved(row);
        Map map(2500, solved.span, solved.span);
        const edge::Indices rest = edge::SpectralField(solved.response(), spare)
                                       .add(map.block(), edge::all_indices(2500), row.is_wall)
                                       .slower;
        edge::Indices taken = edge::all_indices(map.x.size());
        std::erase_if(taken,
                      [&](edge::Index n) { return std::ranges::find(rest, n) != rest.end(); });
        BOOST_TEST_REQUIRE(taken.size() > rest.size());
        BOOST_TEST(map.error(solved.response(), taken, row.is_wall) < spare);
    }
}

BOOST_AUTO_TEST_CASE(the_nearest_strips_give_the_field_close_to_the_line) {
    using namespace quick;
    for (const Row& row : rows(12)) {
        const Solved solved(row);
        Map map(24, solved.span, edge::height_within(2 * row.length));
        edge::add_near_field(solved.response(), map.block(), row.is_wall);
        BOOST_TEST(map.error(solved.response(), edge::all_indices(24), row.is_wall) < spare);
    }
}

BOOST_AUTO_TEST_CASE(series_give_the_modes_of_each_edge) {
    using namespace quick;
    for (const Row& row : rows(3)) {
        const Solved solved(row);
        const edge::Response& response = solved.response();
        Map map(2000, solved.span, solved.span);
        const edge::ModeTables tables(response, response.edges->all, map.block(),
                                      edge::all_indices(2000), spare / 3);
        const sw::detail::FieldBlock block = map.block().part(0, 24);
        edge::add_field(response, response.edges->all, block, &tables);
        const double error = map.error(response, edge::all_indices(24), false);
        // Without any series the two would be the same sum.
        BOOST_TEST(error > 1e-13);
        BOOST_TEST(error < spare);
    }
}

BOOST_AUTO_TEST_CASE(a_table_gives_the_far_field) {
    using namespace quick;
    std::vector<sw::Direction> directions{{.x = 1.0, .y = 0.0}, {.x = -1.0, .y = 0.0}};
    for (int n = 0; n < 40; ++n) {
        directions.push_back({.x = std::cos(n + 0.1), .y = std::sin(n + 0.1)});
    }
    for (const Row& row : rows(12)) {
        const Solved solved(row);
        const edge::Scattering& part = *solved.attempt.back();
        BOOST_TEST(edge::far_table_for(part, {}, tolerance, 100) == nullptr);
        const edge::Spectrum* table = edge::far_table_for(part, {}, tolerance, 1000000);
        BOOST_TEST_REQUIRE(table != nullptr);
        std::vector<sw::Complex> summed(directions.size());
        std::vector<sw::Complex> read(directions.size());
        part.far_field->add(directions, summed);
        part.far_field->add(directions, read, table);
        Worst difference;
        Worst peak;
        for (std::size_t n = 0; n < directions.size(); ++n) {
            difference.add(std::abs(read[n] - summed[n]));
            peak.add(std::abs(summed[n]));
        }
        BOOST_TEST(difference.value() < spare * peak.value());
    }
}

BOOST_AUTO_TEST_SUITE_END()
