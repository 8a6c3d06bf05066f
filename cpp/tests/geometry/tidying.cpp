// Small scenes whose layouts can be written down.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <string>
#include <vector>

#include "base/layout.hpp"
#include "base/message.hpp"
#include "geometry/lining.hpp"
#include "geometry/plan.hpp"

BOOST_AUTO_TEST_SUITE(tidying)

using namespace screenwave;

constexpr auto soft = Boundary::soft;
constexpr auto hard = Boundary::hard;

std::string name_of(const Material& material) {
    return material == soft ? "soft" : material == hard ? "hard" : "other";
}

/// One line for each segment, in alphabetical order.
std::vector<std::string> listing(const Scene& scene) {
    const detail::Layout& layout = *detail::layout_of(scene);
    std::vector<std::string> lines;
    for (const detail::Segment& segment : layout.segments) {
        const Point a = layout.vertices[segment.start];
        const Point b = layout.vertices[segment.end];
        const std::string behind = segment.backing == detail::Backing::fluid
                                       ? name_of(segment.right)
                                   : segment.backing == detail::Backing::solid ? "solid"
                                                                               : "ground";
        lines.push_back(detail::message(a.x, ",", a.y, " ", b.x, ",", b.y, " ",
                                        name_of(segment.left), "|", behind));
    }
    std::ranges::sort(lines);
    return lines;
}

void expect(const Scene& scene, std::vector<std::string> lines) {
    std::ranges::sort(lines);
    BOOST_TEST(listing(scene) == lines, boost::test_tools::per_element());
}

Part block(double left, double low, double right, double high, Boundary boundary) {
    return Part::polygon({{left, low}, {right, low}, {right, high}, {left, high}}, boundary);
}

BOOST_AUTO_TEST_CASE(repeated_and_needless_vertices_vanish) {
    expect(Scene({Part::wall({{0, 0}, {0, 0}, {1, 1}, {2, 2}, {2, 2}, {3, 2}}, soft)}),
           {"0,0 2,2 soft|soft", "2,2 3,2 soft|soft"});
    expect(Scene({Part::polygon({{1, 0}, {2, 0}, {0, 2}, {0, 2}, {0, 0}, {1, 0}}, hard)}),
           {"2,0 0,0 hard|solid", "0,0 0,2 hard|solid", "0,2 2,0 hard|solid"});
    expect(Scene({Part::wall({{0, 0}, {1, 0}, {2, 0}}, {soft, hard}, {hard})}),
           {"0,0 1,0 soft|hard", "1,0 2,0 hard|hard"});
}

BOOST_AUTO_TEST_CASE(walls_are_cut_where_they_cross_or_touch) {
    expect(Scene({Part::wall({{0, 0}, {4, 0}}, soft), Part::wall({{1, -1}, {1, 1}, {3, 0}}, hard)}),
           {"0,0 1,0 soft|soft", "1,0 3,0 soft|soft", "3,0 4,0 soft|soft", "1,-1 1,0 hard|hard",
            "1,0 1,1 hard|hard", "1,1 3,0 hard|hard"});
}

BOOST_AUTO_TEST_CASE(the_later_of_two_walls_gives_the_material) {
    expect(
        Scene({Part::wall({{0, 0}, {3, 0}}, soft), Part::wall({{2, 0}, {1, 0}}, {hard}, {soft})}),
        {"0,0 1,0 soft|soft", "2,0 1,0 hard|soft", "2,0 3,0 soft|soft"});
    expect(Scene({Part::wall({{2, 0}, {1, 0}}, hard), Part::wall({{0, 0}, {3, 0}}, soft)}),
           {"0,0 3,0 soft|soft"});
}

BOOST_AUTO_TEST_CASE(solids_merge_and_swallow_what_is_inside) {
    expect(Scene({block(0, 0, 2, 2, hard), block(2, 0, 3, 2, hard), block(0.5, 0.5, 1, 1, soft),
                  Part::wall({{1, 1}, {1, 4}}, soft)}),
           {"3,0 0,0 hard|solid", "0,0 0,2 hard|solid", "0,2 1,2 hard|solid", "1,2 3,2 hard|solid",
            "3,2 3,0 hard|solid", "1,2 1,4 soft|soft"});
}

BOOST_AUTO_TEST_CASE(a_wall_lines_a_face_whichever_comes_first) {
    expect(Scene({Part::wall({{0, 0}, {1, 0}}, {hard}, {soft}), block(0, 0, 2, 2, hard)}),
           {"1,0 0,0 soft|solid", "2,0 1,0 hard|solid", "0,0 0,2 hard|solid", "0,2 2,2 hard|solid",
            "2,2 2,0 hard|solid"});
}

BOOST_AUTO_TEST_CASE(the_ground_cuts_parts_and_takes_patches) {
    expect(Scene({block(0, -1, 1, 1, soft), Part::wall({{2, -1}, {4, 1}}, soft),
                  Part::wall({{6, 0}, {5, 0}}, {hard}, {soft}), Part::wall({{7, 0}, {8, 0}}, hard),
                  Part::wall({{0, -2}, {8, -2}}, soft)},
                 hard),
           {"0,0 0,1 soft|solid", "0,1 1,1 soft|solid", "1,1 1,0 soft|solid", "3,0 4,1 soft|soft",
            "5,0 6,0 soft|ground"});
}

BOOST_AUTO_TEST_CASE(rounding_closes_a_gap_on_a_national_grid_and_a_micron_does_not) {
    const auto segments = [](double gap) {
        const Scene scene({Part::wall({{500'000, 5'800'000}, {500'300, 5'800'400}}, hard),
                           Part::wall({{500'150 + gap, 5'800'200}, {500'400, 5'800'200}}, hard)});
        return detail::layout_of(scene)->segments.size();
    };
    BOOST_TEST(segments(1e-8) == 3U);
    BOOST_TEST(segments(-1e-8) == 3U);
    BOOST_TEST(segments(1e-6) == 2U);
    BOOST_TEST(segments(-1e-6) == 4U);
}

BOOST_AUTO_TEST_CASE(a_curve_of_imperceptible_turns_is_not_straightened) {
    std::vector<Point> arc;
    for (int n = -1000; n <= 1000; ++n) {
        arc.push_back({.x = n / 1000.0, .y = 1e-15 * n * n});
    }
    const Scene scene({Part::wall(arc, soft)});
    const detail::Layout& layout = *detail::layout_of(scene);
    for (const detail::Segment& segment : layout.segments) {
        // The sag of the parabola below a chord, against the snap distance.
        BOOST_TEST(1e-9 * segment.length * segment.length / 4 <= 0x1p-46);
    }
    BOOST_TEST(layout.segments.size() < 1000U);
}

BOOST_AUTO_TEST_CASE(surfaces_belong_to_the_fluid) {
    const Scene scene({Part::polygon({{0, 0}, {3, 0}, {3, 1}, {0.3, 0.7}}, soft)}, hard);
    for (int n = 0; n <= 100; ++n) {
        const double t = n / 100.0;
        BOOST_TEST(scene.is_fluid({0.3 + t * 2.7, 0.7 + t * 0.3}));
        BOOST_TEST(scene.is_fluid({3.0, t}));
    }
    BOOST_TEST(scene.is_fluid({-1.0, -0.0}));
    BOOST_TEST(!scene.is_fluid({-1.0, -1e-300}));
    BOOST_TEST(!scene.is_fluid({1.0, 0.0}));
    BOOST_TEST(!scene.is_fluid({3 - 1e-13, 0.5}));
    BOOST_TEST(!scene.is_fluid({std::nan(""), 5.0}));
}

/// A wave at normal incidence bounces between the sheet and what is behind it.
BOOST_AUTO_TEST_CASE(a_sheet_on_a_face_reflects_the_sum_of_its_echoes) {
    const auto reflection = [](const Material& opaque) {
        const auto admittance = opaque.admittance();
        return admittance ? (1.0 - *admittance) / (1.0 + *admittance) : -1.0;
    };
    const Complex g(0.7, -0.4);
    for (const Material& backing : {Material(soft), Material(hard), Material::impedance({2, 1})}) {
        for (const auto permeability : {std::optional<Complex>(), std::optional(Complex(0.3, 2))}) {
            const Complex even = (2.0 - g) / (2.0 + g);
            const Complex odd =
                permeability ? (1.0 - 2.0 * *permeability) / (1.0 + 2.0 * *permeability) : -1.0;
            const Complex r = (even + odd) / 2.0;
            const Complex t = (even - odd) / 2.0;
            const Complex behind = reflection(backing);
            const Material whole = detail::lined(backing, Material::sheet(g, permeability));
            BOOST_TEST(std::abs(reflection(whole) - r - t * t * behind / (1.0 - r * behind)) <
                       1e-15);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_lining_just_behind_its_face_is_doubted) {
    const auto doubts = [](double x) {
        return Scene({block(0, 0, 2, 2, hard), Part::wall({{x, 0.5}, {x, 1.5}}, soft)}).doubts();
    };
    BOOST_TEST(doubts(1e-3).at(0).starts_with("part 1 runs just inside a solid near (0.001, 1)"));
    for (const double x : {-1e-3, 0.0, 0.1}) {
        BOOST_TEST(doubts(x).empty());
    }
}

BOOST_AUTO_TEST_SUITE_END()
