#include "panels/mesh.hpp"

#include <map>
#include <utility>

#include "base/parallel.hpp"
#include "panels/divider.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

constexpr double least_quadrature_error = 1e-15;
/// In radians, and as a share of its clearance. The exponents are chosen for these.
constexpr double longest_vertex_panel = 2.0;
constexpr double share_of_clearance = 0.5;
constexpr std::size_t least_shapes = 4;

/// How much the system may magnify errors of quadrature, short of a sharp resonance. A large tie
/// makes a single layer of mu's shapes, which suit that badly.
double magnification(const Outline& outline) {
    double tie = 0.0;
    for (const Law& law : outline.laws) {
        tie = std::max(tie, std::abs(law.tie));
    }
    return 1e3 * (1 + outline.diameter / 50) * std::clamp(tie * tie, 1.0, 100.0);
}

/// The panels of one vertex are equally long.
struct VertexPanel {
    double length;
    /// Its clearance over its length.
    double reach;
    double amplitude;
};

VertexPanel vertex_panel(const Outline& outline, std::size_t index,
                         std::span<const Point> sources) {
    const Vertex& vertex = outline.vertices[index];
    const Point at = outline.layout->vertices[index];
    double radius = vertex.clearance;
    for (const Point source : sources) {
        radius = std::min(radius, outline.k * std::hypot(source.x - at.x, source.y - at.y));
    }
    const double length =
        std::min(longest_vertex_panel * vertex.layer, share_of_clearance * radius);
    // The terms from the vertex itself are weak at a slight bend, but those from its neighbours
    // need not be.
    double strength = vertex.strength;
    for (const SegmentEnd& end : vertex.ends) {
        const detail::Segment& segment = outline.layout->segments[end.segment];
        const Vertex& other = outline.vertices[end.end == 0 ? segment.end : segment.start];
        strength = std::max(strength, other.strength * radius / (outline.k * segment.length));
    }
    return {.length = length,
            .reach = std::min(radius / length, 4.0),
            .amplitude =
                radius < vertex.clearance || vertex.falloff == 0.0
                    ? 1.0
                    : size_at(outline, strength, vertex.falloff, std::min(radius, 2 * length))};
}

/// So many terms, and the check's.
Space space_of(std::size_t family, double terms) {
    Space space{.family = family,
                .count = static_cast<std::size_t>(std::ceil(std::min(terms, 1e3)))};
    space.count = std::clamp(space.count + check_shapes(space), least_shapes, most_shapes(family));
    return space;
}

std::vector<Panel> segment_panels(const Mesh& mesh, std::size_t index, double error,
                                  std::span<const VertexPanel> at_vertices,
                                  std::span<const Point> sources) {
    const Outline& outline = *mesh.outline;
    const detail::Layout& layout = *outline.layout;
    const detail::Segment& segment = layout.segments[index];
    const Law& law = outline.laws[index];
    const std::array vertices{segment.start, segment.end};

    std::vector<Panel> panels;
    const auto add = [&](const Piece& piece, bool at_vertex, std::array<Space, 2> spaces) {
        const double sense = at_vertex && piece.start.vertex == 1 ? -1.0 : 1.0;
        panels.push_back(
            {.segment = index,
             .at_vertex = at_vertex,
             .sense = sense,
             .start = piece.start,
             .end = piece.end,
             .length = piece.length,
             .anchor = layout.vertices[vertices[piece.start.vertex]],
             .direction = {sense * segment.tangent.x, sense * segment.tangent.y},
             .normal = segment.normal(),
             .spaces = {law.has_sigma ? spaces[sigma] : Space{}, law.has_mu ? spaces[mu] : Space{}},
             .tie = law.tie,
             .ground_rate = piece.ground_rate,
             .resolution = {piece.length / 2 * piece.ground_rate, mesh.decay}});
    };
    const auto add_at_vertex = [&](std::size_t end, Joint joint) {
        const VertexPanel& own = at_vertices[vertices[end]];
        const Vertex& vertex = outline.vertices[vertices[end]];
        const auto powers = [&](std::size_t family) {
            return space_of(family, static_cast<double>(powers_needed(
                                        family, own.length / vertex.layer, own.reach, own.amplitude,
                                        aim(error, own.length / vertex.layer))));
        };
        const std::size_t family = family_for(vertex.exponent);
        // Where sigma is a multiple of the field, it is bounded.
        add({.start = {.vertex = end, .along = 0.0},
             .end = joint,
             .length = own.length,
             .terms = 0.0,
             .ground_rate = 1 / vertex.layer},
            true, {powers(law.a == 0.0 ? family : mildest_family), powers(family)});
    };

    const Joint first{.vertex = 0, .along = at_vertices[segment.start].length};
    const Joint last{.vertex = 1, .along = -at_vertices[segment.end].length};
    const std::vector<Piece> middle = divide_segment(outline, index, {first, last}, error, sources);
    add_at_vertex(0, first);
    for (const Piece& piece : middle) {
        const Space space = space_of(polynomials, piece.terms);
        add(piece, false, {space, space});
    }
    add_at_vertex(1, middle.empty() ? first : last);
    return panels;
}

/// Gives the longest panel of each solid that could ring its second jump.
void damp_solids(Mesh& mesh) {
    std::map<std::size_t, Panel*> longest;
    for (Panel& panel : mesh.panels) {
        if (mesh.law(panel).rings) {
            Panel*& best = longest[mesh.outline->layout->segments[panel.segment].part];
            best = best == nullptr || panel.length > best->length ? &panel : best;
        }
    }
    for (const auto& [part, panel] : longest) {
        panel->tie = 0.0;
        // The new jump is zero, or a multiple of the field.
        panel->spaces[mesh.law(*panel).has_mu ? sigma : mu] = {
            .family = panel->at_vertex ? mildest_family : polynomials,
            .count = panel->most_shapes()};
    }
}

}  // namespace

double least_unknowns(const detail::Layout& layout, double k) {
    double total = 0.0;
    for (const detail::Segment& segment : layout.segments) {
        const Law law = law_of(segment, layout.ground);
        const double length = k * segment.length;
        double phase = length;
        const auto add_wave = [&](Complex admittance, double reach) {
            if (const auto wavenumber = surface_wavenumber(admittance)) {
                phase = std::max(phase,
                                 std::abs(*wavenumber) * std::min(reach, 2 / wavenumber->imag()));
            }
        };
        for (const Complex admittance : law.admittances) {
            add_wave(admittance, length);
        }
        if (segment.backing == detail::Backing::ground && layout.ground) {
            add_wave(finite_admittance(*layout.ground).value_or(0.0), length);
        }
        total +=
            ((law.has_sigma ? 1 : 0) + (law.has_mu ? 1 : 0)) * (phase / 2 + 2 * (least_shapes - 1));
    }
    return total;
}

Mesh make_mesh(std::shared_ptr<const Outline> outline, double error,
               std::span<const Point> sources) {
    Mesh mesh;
    mesh.outline = std::move(outline);
    mesh.decay = -std::log(std::max(error / magnification(*mesh.outline), least_quadrature_error));
    std::vector<VertexPanel> at_vertices;
    at_vertices.reserve(mesh.outline->vertices.size());
    for (std::size_t index = 0; index < mesh.outline->vertices.size(); ++index) {
        at_vertices.push_back(vertex_panel(*mesh.outline, index, sources));
    }
    std::vector<std::vector<Panel>> of_segments(mesh.outline->laws.size());
    detail::parallel_for(of_segments.size(), 1e-5 + 2e-7 * static_cast<double>(at_vertices.size()),
                         [&](std::size_t index) {
                             if (mesh.outline->is_active(index)) {
                                 of_segments[index] =
                                     segment_panels(mesh, index, error, at_vertices, sources);
                             }
                         });
    for (const std::vector<Panel>& panels : of_segments) {
        mesh.first_panels.push_back(mesh.panels.size());
        mesh.panels.insert(mesh.panels.end(), panels.begin(), panels.end());
    }
    mesh.first_panels.push_back(mesh.panels.size());
    damp_solids(mesh);
    number_unknowns(mesh);
    return mesh;
}

bool resolves(const Mesh& mesh, double error, Point source) {
    return std::ranges::all_of(mesh.panels, [&](const Panel& panel) {
        const Local at = panel.locate(source, mesh.outline->k);
        if (panel.at_vertex) {
            return share_of_clearance * distance(at.along, at.across) >= panel.length;
        }
        const double terms = Resolution(panel.length / 2, -std::log(aim(error, panel.length)))
                                 .terms(ellipse_through(at.along, at.across, panel.length));
        return terms <= static_cast<double>(panel.most_shapes());
    });
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
