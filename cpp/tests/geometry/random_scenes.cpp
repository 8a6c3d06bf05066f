// Random scenes on a coarse grid, where parts often touch, overlap and meet three at a point. What
// the layout has at a point is compared with what the parts themselves have there.
#include <algorithm>
#include <array>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <complex>
#include <functional>
#include <map>
#include <optional>
#include <random>
#include <vector>

#include "geometry/plan.hpp"

BOOST_AUTO_TEST_SUITE(random_scenes)

using namespace screenwave;
using detail::Backing;
using detail::Layout;
using detail::Segment;

constexpr unsigned seeds = 600;
/// Lengths on the grid: what counts as on a line, and a step to one side of it.
constexpr double on_line = 1e-7;
constexpr double aside = 1e-6;

Complex as_complex(Point point) { return {point.x, point.y}; }

double distance_to_line(Complex point, Complex start, Complex end) {
    const Complex local = (point - start) / (end - start);
    return std::abs(end - start) * std::abs(local - std::clamp(local.real(), 0.0, 1.0));
}

/// A scene on the grid, and where it is put in the plane.
struct Draft {
    std::vector<Part> parts;
    std::optional<Material> ground;
    Complex factor = 1.0;
    Complex offset = 0.0;

    [[nodiscard]] Point placed(Complex point) const {
        const Complex moved = offset + factor * point;
        return {.x = moved.real(), .y = moved.imag()};
    }
    [[nodiscard]] Complex on_grid(Point point) const {
        return (as_complex(point) - offset) / factor;
    }

    [[nodiscard]] Scene scene(const std::function<double()>& shake = [] { return 0.0; }) const {
        std::vector<Part> moved;
        for (const Part& part : parts) {
            std::vector<Point> vertices;
            std::map<std::pair<double, double>, Point> images;
            for (const auto [x, y] : part.vertices()) {
                const Point exact = placed({x, y});
                const Point shaken{.x = exact.x + shake(), .y = exact.y + shake()};
                vertices.push_back(images.try_emplace({x, y}, shaken).first->second);
            }
            moved.push_back(part.is_solid() ? Part::polygon(vertices, part.left())
                                            : Part::wall(vertices, part.left(), part.right()));
        }
        return Scene(moved, ground);
    }

    [[nodiscard]] bool is_fluid(Complex point) const {
        return (!ground || point.imag() >= 0.0) &&
               std::ranges::none_of(parts, [&](const Part& part) {
                   double angle = 0.0;
                   for (std::size_t n = 1; part.is_solid() && n < part.vertices().size(); ++n) {
                       angle += std::arg((as_complex(part.vertices()[n]) - point) /
                                         (as_complex(part.vertices()[n - 1]) - point));
                   }
                   return std::abs(angle) > 3.0;
               });
    }

    /// The material at a point, as seen from the side that the unit vector points to.
    [[nodiscard]] std::optional<Material> seen(Complex point, Complex side) const {
        if (!is_fluid(point + aside * side)) {
            return std::nullopt;
        }
        const bool on_ground = ground && std::abs(point.imag()) < on_line;
        std::optional<Material> wall;
        std::optional<Material> face;
        for (const Part& part : parts) {
            for (std::size_t n = 0; n < part.left().size(); ++n) {
                const Complex start = as_complex(part.vertices()[n]);
                const Complex end = as_complex(part.vertices()[n + 1]);
                if (start != end && distance_to_line(point, start, end) < on_line) {
                    const bool from_left = (side / (end - start)).imag() > 0.0;
                    (part.is_solid() ? face : wall) = (from_left ? part.left() : part.right())[n];
                }
            }
        }
        if (on_ground) {
            return wall == ground ? std::nullopt : wall;
        }
        return wall ? wall : face;
    }
};

Draft random_draft(unsigned seed) {
    std::mt19937 random(seed);
    const auto below = [&](unsigned bound) { return static_cast<unsigned>(random() % bound); };
    const std::array<Material, 3> kinds{Boundary::soft, Boundary::hard, Material::impedance(0.5)};
    const auto materials = [&](std::size_t segments) {
        std::vector<Material> chosen(below(2) == 0 ? 1 : segments, kinds[0]);
        std::ranges::generate(chosen, [&] { return kinds.at(below(3)); });
        return chosen;
    };
    Draft draft;
    const unsigned size = 3 + below(4);
    for (const std::size_t count = 1 + below(6); draft.parts.size() < count;) {
        std::vector<Point> vertices(2 + below(4));
        std::ranges::generate(
            vertices, [&] { return Point{.x = 1.0 * below(size), .y = below(size) - 1.0}; });
        const bool solid = below(3) > 0;
        const auto left = materials(vertices.size() - (solid ? 0 : 1));
        const auto right = materials(vertices.size() - 1);
        try {
            draft.parts.push_back(solid ? Part::polygon(vertices, left)
                                        : Part::wall(vertices, left, right));
        } catch (const std::invalid_argument&) {
            continue;  // it crosses itself, or has too few vertices
        }
    }
    if (below(2) == 0) {
        draft.ground = kinds.at(below(3));
    }
    if (seed % 3 > 0) {
        draft.factor = std::polar(17.3, draft.ground ? 0.0 : 0.001 * below(6283));
    }
    if (seed % 3 > 1) {
        draft.offset = {431'207.3, draft.ground ? 0.0 : 5'812'345.6};
    }
    return draft;
}

/// The ends of a segment, on the grid.
std::array<Complex, 2> ends_of(const Draft& draft, const Layout& layout, const Segment& segment) {
    return {draft.on_grid(layout.vertices[segment.start]),
            draft.on_grid(layout.vertices[segment.end])};
}

/// No crossing of grid lines lies at these fractions of a segment.
constexpr std::array fractions{0.031415926, 0.271828182, 0.577215664, 0.914213562};

bool has_only_what_the_parts_have(const Draft& draft, const Layout& layout) {
    return std::ranges::all_of(layout.segments, [&](const Segment& segment) {
        const auto ends = ends_of(draft, layout, segment);
        const Complex step = ends[1] - ends[0];
        const Complex left = Complex(0, 1) * step / std::abs(step);
        return std::ranges::all_of(fractions, [&](double fraction) {
            const Complex point = ends[0] + fraction * step;
            const Backing backing = draft.is_fluid(point - aside * left)  ? Backing::fluid
                                    : draft.ground && point.imag() == 0.0 ? Backing::ground
                                                                          : Backing::solid;
            return segment.backing == backing && draft.seen(point, left) == segment.left &&
                   draft.seen(point, -left).value_or(segment.left) == segment.right;
        });
    });
}

/// Each point of a part that the fluid touches is on a segment, at the place that its s gives.
bool has_all_that_the_parts_have(const Draft& draft, const Scene& scene) {
    const Layout& layout = *detail::layout_of(scene);
    double s = 0.0;
    for (const Part& part : draft.parts) {
        for (std::size_t n = 0; n < part.left().size(); ++n) {
            const Complex start = as_complex(part.vertices()[n]);
            const Complex step = as_complex(part.vertices()[n + 1]) - start;
            const double length = std::abs(draft.factor * step);
            if (length == 0.0) {
                continue;
            }
            for (const double fraction : fractions) {
                const Complex point = start + fraction * step;
                const Complex left = Complex(0, 1) * step / std::abs(step);
                const auto place = detail::plan_of(scene)->place_of(s + fraction * length);
                if (place.has_value() != (draft.seen(point, left) || draft.seen(point, -left))) {
                    return false;
                }
                if (!place) {
                    continue;
                }
                const Segment& segment = layout.segments[place->segment];
                const auto [from, to] = ends_of(draft, layout, segment);
                const Complex found = from + (to - from) * (place->from_start / segment.length);
                if (std::abs(found - point) > on_line ||
                    place->reversed != ((step / (to - from)).real() < 0.0)) {
                    return false;
                }
            }
            s += length;
        }
    }
    return true;
}

bool meets_only_at_needed_vertices(const Draft& draft, const Layout& layout) {
    std::vector<int> degrees(layout.vertices.size());
    for (const Segment& segment : layout.segments) {
        ++degrees[segment.start];
        ++degrees[segment.end];
    }
    for (const Segment& first : layout.segments) {
        const auto [a, b] = ends_of(draft, layout, first);
        for (std::size_t n = 0; n < degrees.size(); ++n) {
            if (n != first.start && n != first.end &&
                distance_to_line(draft.on_grid(layout.vertices[n]), a, b) < aside) {
                return false;
            }
        }
        for (const Segment& second : layout.segments) {
            const auto [c, d] = ends_of(draft, layout, second);
            const int shared = (a == c) + (a == d) + (b == c) + (b == d);
            const bool crosses = ((c - a) / (b - a)).imag() * ((d - a) / (b - a)).imag() < -1e-12 &&
                                 ((a - c) / (d - c)).imag() * ((b - c) / (d - c)).imag() < -1e-12;
            const bool needless = b == c && degrees[first.end] == 2 && first.left == second.left &&
                                  first.right == second.right && first.backing == second.backing &&
                                  a != d && distance_to_line(b, a, d) < on_line;
            if (crosses || needless || (shared == 2 && &first != &second)) {
                return false;
            }
        }
    }
    return std::ranges::count(degrees, 0) == 0;
}

/// With no shift, some of the points are straight below vertices, where a ray is most easily
/// miscounted.
bool has_the_same_fluid(const Draft& draft, const Scene& scene, double shift) {
    for (int column = -1; column < 12; ++column) {
        for (int row = -2; row < 5; ++row) {
            const Complex point(column / 2.0 + shift, row + fractions[2]);
            const bool fluid = draft.is_fluid(point + aside);
            if (fluid == draft.is_fluid(point - aside) &&
                scene.is_fluid(draft.placed(point)) != fluid) {
                return false;
            }
        }
    }
    return true;
}

/// Above the ground, as many faces leave each vertex as arrive.
bool has_closed_solids(const Layout& layout) {
    std::vector<int> balance(layout.vertices.size());
    for (const Segment& segment : layout.segments) {
        if (segment.backing == Backing::solid) {
            ++balance[segment.start];
            --balance[segment.end];
        }
    }
    for (std::size_t n = 0; n < balance.size(); ++n) {
        if (balance[n] != 0 && (!layout.ground || layout.vertices[n].y != 0.0)) {
            return false;
        }
    }
    return true;
}

BOOST_AUTO_TEST_CASE(the_layout_is_what_the_fluid_touches) {
    for (unsigned seed = 0; seed < seeds; ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            const Draft draft = random_draft(seed);
            const Scene scene = draft.scene();
            BOOST_TEST(has_only_what_the_parts_have(draft, *detail::layout_of(scene)));
            BOOST_TEST(has_all_that_the_parts_have(draft, scene));
            BOOST_TEST(meets_only_at_needed_vertices(draft, *detail::layout_of(scene)));
            BOOST_TEST(has_the_same_fluid(draft, scene, 0.0));
        }
    }
}

/// Vertices are shaken by about the snap distance, so that some contacts hold and others become
/// slivers.
void check_shaken(unsigned seed) {
    const Draft draft = random_draft(seed);
    const double reach = (1 + seed % 4) * detail::plan_of(draft.scene())->snap();
    std::mt19937 random(seed);
    const Scene scene =
        draft.scene([&] { return reach * (0x1p-31 * static_cast<double>(random()) - 1); });
    BOOST_TEST(has_the_same_fluid(draft, scene, 1e-3), "the fluid, with seed " << seed);
    BOOST_TEST(has_closed_solids(*detail::layout_of(scene)), "the solids, with seed " << seed);
}

BOOST_AUTO_TEST_CASE(near_contacts_leave_the_solids_closed) {
    for (unsigned seed = 0; seed < seeds; ++seed) {
        check_shaken(seed);
    }
}

BOOST_AUTO_TEST_CASE(a_sliver_may_be_turned_inside_out) { check_shaken(56'289); }

BOOST_AUTO_TEST_SUITE_END()
