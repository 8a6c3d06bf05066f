// Beam tracing against single rays, shot in plain arithmetic.
#include <boost/test/unit_test.hpp>
#include <numbers>
#include <random>
#include <screenwave/scene.hpp>

#include "geometry/plan.hpp"
#include "rays/network.hpp"

BOOST_AUTO_TEST_SUITE(beam_tracing)

using namespace screenwave;
namespace rays = detail::rays;

constexpr auto hard = Boundary::hard;

struct Escape {
    Point last;
    Direction direction;
    int reflections = 0;

    [[nodiscard]] Point ahead(double distance) const {
        return {last.x + distance * direction.x, last.y + distance * direction.y};
    }
    [[nodiscard]] double slope(Direction normal) const {
        return normal.x * direction.x + normal.y * direction.y;
    }
};

Escape shoot(const detail::Layout& layout, Escape ray) {
    const detail::Segment* left = nullptr;
    for (;; ++ray.reflections) {
        double nearest = detail::Box::far;
        const detail::Segment* hit = nullptr;
        for (const detail::Segment& segment : layout.segments) {
            const detail::Chord chord(layout.vertices[segment.start], layout.vertices[segment.end]);
            const double distance = -chord.across(ray.last) / ray.slope(segment.normal());
            const double along = chord.along(ray.ahead(distance));
            if (&segment != left && distance > 0 && distance < nearest &&
                (along > 0 || segment.endless_start) &&
                (along < chord.length || segment.endless_end)) {
                nearest = distance;
                hit = &segment;
            }
        }
        if (hit == nullptr) {
            return ray;
        }
        const Direction normal = hit->normal();
        const double twice = 2 * ray.slope(normal);
        ray.last = ray.ahead(nearest);
        ray.direction = {ray.direction.x - twice * normal.x, ray.direction.y - twice * normal.y};
        left = hit;
    }
}

Scene scene_on_a_grid(std::mt19937& random) {
    const auto on_grid = [&] {
        return Point{static_cast<double>(random() % 5), static_cast<double>(random() % 5)};
    };
    std::vector<Part> parts{Part::polygon({{0, 0}, {1, 0}, {1, 1}}, hard)};
    while (parts.size() < 3) {
        const Point start = on_grid();
        if (const Point end = on_grid(); !detail::same_point(start, end)) {
            parts.push_back(
                Part::wall({start, end}, hard, random() % 5 == 0 ? Infinite::end : Infinite::none));
        }
    }
    return Scene(parts);
}

BOOST_AUTO_TEST_CASE(every_ray_escapes_in_exactly_one_beam) {
    std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): the same scenes each time
    const Point source{2.51, 5.77};
    int reflected = 0;
    for (int trial = 0; trial < 200; ++trial) {
        const Scene scene = scene_on_a_grid(random);
        const rays::Network network(detail::layout_of(scene), 5'000);
        if (network.has_barred_regions()) {
            continue;
        }
        const rays::Fan fan = network.trace(source);
        for (int step = 0; step < 63; ++step) {
            const double angle = 0.01234 + 0.1 * step;
            const Escape ray =
                shoot(*detail::layout_of(scene), {source, {std::cos(angle), std::sin(angle)}});
            const rays::Vec beyond = network.twin().scaled(ray.ahead(1.0));
            const auto count = std::ranges::count_if(fan.beams, [&](const rays::Beam& beam) {
                const Direction found = beam.path_to(beyond).direction;
                return beam.covers(network.twin(), beyond) && beam.exit == rays::none &&
                       beam.reflections == ray.reflections &&
                       std::hypot(found.x - ray.direction.x, found.y - ray.direction.y) < 1e-9;
            });
            BOOST_TEST_REQUIRE(count == 1);
            reflected += ray.reflections > 1 ? 1 : 0;
        }
    }
    BOOST_TEST(reflected > 50);
}

BOOST_AUTO_TEST_CASE(every_leg_has_its_reverse_however_many_ties) {
    std::mt19937 random(2);  // NOLINT(bugprone-random-generator-seed): the same scenes each time
    std::size_t legs = 0;
    for (int trial = 0; trial < 100; ++trial) {
        const rays::Network network(detail::layout_of(scene_on_a_grid(random)), 5'000);
        legs += network.legs().size();
        for (const rays::Leg& leg : network.legs()) {
            const auto is_reverse = [&](const rays::Leg& back) {
                const rays::Wide turn = cross(unit_of(back.from.turn), unit_of(leg.departure.turn));
                return back.source == leg.wedge && back.reflections == leg.reflections &&
                       std::abs(back.from.angle - leg.departure.angle) < 1e-14 &&
                       std::abs(turn.high) < 1e-27;
            };
            BOOST_TEST_REQUIRE(std::ranges::count_if(network.legs_into(leg.source), is_reverse) ==
                               1);
        }
    }
    BOOST_TEST(legs > 1000U);
}

BOOST_AUTO_TEST_CASE(a_phase_keeps_its_digits) {
    // 1e12 sqrt(2) less whole turns, by mpmath.
    BOOST_TEST(rays::phase_of(rays::root({2.0}), 1e12) == 1.7374099944865544,
               boost::test_tools::tolerance(1e-15));
}

BOOST_AUTO_TEST_SUITE_END()
