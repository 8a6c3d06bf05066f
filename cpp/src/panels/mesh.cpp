#include "panels/mesh.hpp"

#include <map>
#include <numbers>
#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

constexpr double least_quadrature_error = 1e-15;
/// In radians, and as a share of its clearance. The exponents are chosen for these.
constexpr double longest_vertex_panel = 2.0;
constexpr double share_of_clearance = 0.5;
/// In radians of the shortest wave along it.
constexpr double longest_panel = 140.0;
constexpr std::size_t least_shapes = 4;

/// The error to aim at on a panel of so many radians, if the check is to pass nine times in ten.
/// The field is often a few times the incident wave, and on a short panel it varies little.
double aim(double error, double length) { return error / (3 + 6 * std::min(length, 2.0)); }

/// How much the system may magnify errors of quadrature, short of a sharp resonance. A large tie
/// makes a single layer of mu's shapes, which suit that badly.
double magnification(const Outline& outline) {
    double tie = 0.0;
    for (const Law& law : outline.laws) {
        tie = std::max(tie, std::abs(law.tie));
    }
    return 1e3 * (1 + outline.diameter / 50) * std::clamp(tie * tie, 1.0, 100.0);
}

/// The wavenumber of the surface wave on a face of that admittance, if it has one.
std::optional<Complex> surface_wavenumber(Complex admittance) {
    if (admittance.imag() >= 0.0) {
        return std::nullopt;
    }
    const Complex root = std::sqrt(1.0 - admittance * admittance);
    return Complex(std::abs(root.real()), std::abs(root.imag()));
}

/// A vertex or a line source, in the frame of a segment.
struct Feature {
    /// From the segment's start, and from its end.
    std::array<double, 2> along;
    double across;
    double strength;
    double falloff;
};

Feature feature_at(const Outline& outline, const detail::Segment& segment, Point point,
                   double strength, double falloff) {
    const auto from = [&](std::size_t vertex) {
        const double x = outline.k * (point.x - outline.layout->vertices[vertex].x);
        const double y = outline.k * (point.y - outline.layout->vertices[vertex].y);
        return Local{.along = x * segment.tangent.x + y * segment.tangent.y,
                     .across = y * segment.tangent.x - x * segment.tangent.y};
    };
    const Local start = from(segment.start);
    const Local end = from(segment.end);
    return {.along = {start.along, end.along},
            .across = std::abs(start.along) < std::abs(end.along) ? start.across : end.across,
            .strength = strength,
            .falloff = falloff};
}

/// The size of a feature's singular terms at that distance from it.
double size_at(const Outline& outline, double strength, double falloff, double distance) {
    return strength * std::pow(std::min(1.0, distance / std::min(1.0, outline.diameter)), falloff);
}

/// Divides one segment between the panels of its vertices.
class Divider {
  public:
    struct Piece {
        Joint start;
        Joint end;
        double length;
        double terms;
        double ground_rate;
    };

    Divider(const Outline& outline, std::size_t segment, double error,
            std::vector<Feature> features)
        : outline_(outline),
          segment_(outline.layout->segments[segment]),
          law_(outline.laws[segment]),
          length_(outline.k * segment_.length),
          error_(error),
          features_(std::move(features)) {}

    [[nodiscard]] double between(Joint start, Joint end) const {
        return start.vertex == end.vertex ? end.along - start.along
                                          : (length_ - start.along) + end.along;
    }

    /// The terms that a piece needs, and the feature that is closest for its length.
    struct Need {
        Piece piece;
        double rate;
        double ellipse;
        const Feature* nearest;
    };

    [[nodiscard]] Need need(Joint start, Joint end) const {
        const double length = between(start, end);
        const double aimed = -std::log(aim(error_, length));
        Need need{.piece = {start, end, length, Resolution(length / 2, aimed).terms(), 1.0},
                  .rate = 1.0,
                  .ellipse = unbounded,
                  .nearest = nullptr};
        // Surface waves start at the features, and die away from them.
        double gap = unbounded;
        const auto ellipse_of = [&](const Feature& feature) {
            return (distance(feature.along[start.vertex] - start.along, feature.across) +
                    distance(feature.along[end.vertex] - end.along, feature.across)) /
                   length;
        };
        for (const Feature& feature : features_) {
            const double ellipse = ellipse_of(feature);
            gap = std::min(gap, (ellipse - 1) * length / 2);
            if (ellipse < need.ellipse) {
                need.ellipse = ellipse;
                need.nearest = &feature;
            }
        }
        const auto add_wave = [&](double rate, double decay) {
            const Resolution whole(length / 2 * rate, decay);
            need.piece.terms = std::max(need.piece.terms, whole.terms());
            for (const Feature& feature : features_) {
                const double ellipse = ellipse_of(feature);
                if (whole.terms(ellipse) > need.piece.terms) {
                    const double size = size_at(outline_, feature.strength, feature.falloff,
                                                (ellipse + 1) * length / 2);
                    need.piece.terms = std::max(
                        need.piece.terms,
                        Resolution(length / 2 * rate, decay + std::log(size)).terms(ellipse));
                }
            }
        };
        add_wave(1.0, aimed);
        const auto add_surface_wave = [&](Complex admittance, double height) {
            const auto wavenumber = surface_wavenumber(admittance);
            const double decay =
                wavenumber ? aimed - gap * wavenumber->imag() + height * admittance.imag() : 0.0;
            if (!wavenumber || decay <= 0.0 || std::abs(*wavenumber) <= 1.0) {
                return 1.0;
            }
            add_wave(std::abs(*wavenumber), decay);
            need.rate = std::max(need.rate, std::abs(*wavenumber));
            return std::abs(*wavenumber);
        };
        for (const Complex admittance : law_.admittances) {
            add_surface_wave(admittance, 0.0);
        }
        if (const auto& ground = outline_.layout->ground) {
            need.piece.ground_rate = add_surface_wave(finite_admittance(*ground).value_or(0.0),
                                                      std::min(height(start), height(end)));
        }
        return need;
    }

    /// Appends the pieces, and returns the sum of their terms.
    double divide(Joint start, Joint end, std::vector<Piece>& pieces) const {
        detail::checkpoint();
        const auto [whole, rate, ellipse, nearest] = need(start, end);
        const bool fits =
            whole.length * rate <= longest_panel && whole.terms + 4 <= most_polynomials;
        // Beyond this ellipse, two panels always need more terms than one.
        constexpr double comfortable = 1.5;
        // Within this one the rules of far panels would grow long.
        constexpr double cramped = 1.1;
        constexpr double cost_of_a_panel = 3.0;
        if (fits && ellipse >= comfortable) {
            pieces.push_back(whole);
            return whole.terms + cost_of_a_panel;
        }
        Joint cut{};
        if (ellipse < comfortable && (fits || ellipse < 1.2)) {
            cut = cut_near(*nearest, whole);
        } else {
            const double count = std::max(2.0, std::ceil(whole.length * rate / longest_panel));
            cut = {.vertex = start.vertex,
                   .along = start.along + whole.length * std::floor(count / 2) / count};
        }
        if (std::abs(cut.along) > length_ / 2) {
            cut = {.vertex = 1 - cut.vertex,
                   .along = cut.along + (cut.vertex == 0 ? -length_ : length_)};
        }
        const std::size_t before = pieces.size();
        // Rounding stops the grading towards a point in the middle of a segment.
        const bool can_cut = between(start, cut) > 0.0 && between(cut, end) > 0.0;
        double total = unbounded;
        if (can_cut) {
            total = divide(start, cut, pieces);
            total += divide(cut, end, pieces);
        }
        if (!can_cut || (fits && ellipse > cramped && whole.terms + cost_of_a_panel <= total)) {
            pieces.resize(before);
            pieces.push_back(whole);
            return whole.terms + cost_of_a_panel;
        }
        return total;
    }

  private:
    [[nodiscard]] double height(Joint joint) const {
        const Point vertex =
            outline_.layout->vertices[joint.vertex == 0 ? segment_.start : segment_.end];
        return std::max(0.0, outline_.k * vertex.y + joint.along * segment_.tangent.y);
    }

    /// Abreast of the feature, or else where the two parts see it at like distances.
    static Joint cut_near(const Feature& feature, const Piece& piece) {
        const double from_start = feature.along[piece.start.vertex] - piece.start.along;
        const double to_end = piece.end.along - feature.along[piece.end.vertex];
        const bool at_start = from_start < to_end;
        const Joint near = at_start ? piece.start : piece.end;
        const double inside = std::min(from_start, to_end);
        if (inside > 2 * std::abs(feature.across)) {
            return {.vertex = near.vertex, .along = feature.along[near.vertex]};
        }
        // The distances to the feature should grow by equal ratios, of about six.
        const double gap = std::max(distance(inside, feature.across), 1e-200 * piece.length);
        const double octaves = std::log1p(piece.length / gap);
        const double count = std::max(2.0, std::round(octaves / std::log(6.0)));
        const double step = gap * std::expm1(octaves * std::floor(count / 2) / count);
        return {.vertex = near.vertex, .along = near.along + (at_start ? step : -step)};
    }

    const Outline& outline_;
    const detail::Segment& segment_;
    const Law& law_;
    double length_;
    double error_;
    std::vector<Feature> features_;
};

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
    const double amplitude =
        radius < vertex.clearance || vertex.falloff == 0.0
            ? 1.0
            : size_at(outline, 1.0, vertex.falloff, std::min(radius, 2 * length));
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
                amplitude * (radius < vertex.clearance || vertex.falloff == 0.0 ? 1.0 : strength)};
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
    // An image is never nearer than what it mirrors.
    std::vector<Feature> features;
    for (std::size_t n = 0; n < layout.vertices.size(); ++n) {
        const Vertex& vertex = outline.vertices[n];
        features.push_back(feature_at(outline, segment, layout.vertices[n],
                                      std::max(vertex.strength, 1e-3), vertex.falloff));
    }
    for (const Point source : sources) {
        features.push_back(feature_at(outline, segment, source, 1.0, 0.0));
    }
    const Divider divider(outline, index, error, std::move(features));

    std::vector<Panel> panels;
    const auto add = [&](const Divider::Piece& piece, bool at_vertex, std::array<Space, 2> spaces) {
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
        const auto [length, reach, amplitude] = at_vertices[vertices[end]];
        const Vertex& vertex = outline.vertices[vertices[end]];
        const auto powers = [&, &own = at_vertices[vertices[end]]](std::size_t family) {
            return space_of(family, static_cast<double>(powers_needed(
                                        family, own.length / vertex.layer, own.reach, own.amplitude,
                                        aim(error, own.length / vertex.layer))));
        };
        const std::size_t family = family_for(vertex.exponent);
        // Where sigma is a multiple of the field, it is bounded.
        add({.start = {.vertex = end, .along = 0.0},
             .end = joint,
             .length = length,
             .terms = 0.0,
             .ground_rate = 1 / vertex.layer},
            true, {powers(law.a == 0.0 ? family : mildest_family), powers(family)});
    };

    const Joint first{.vertex = 0, .along = at_vertices[segment.start].length};
    const Joint last{.vertex = 1, .along = -at_vertices[segment.end].length};
    const bool has_middle = divider.between(first, last) > 1e-14 * first.along;
    add_at_vertex(0, first);
    if (has_middle) {
        std::vector<Divider::Piece> pieces;
        divider.divide(first, last, pieces);
        for (const Divider::Piece& piece : pieces) {
            const Space space = space_of(polynomials, piece.terms);
            add(piece, false, {space, space});
        }
    }
    add_at_vertex(1, has_middle ? last : first);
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
        const auto [x, y] = panel.start_from(source, mesh.outline->k);
        const Local at =
            panel.to_local({.x = static_cast<double>(-x), .y = static_cast<double>(-y)});
        if (panel.at_vertex) {
            return share_of_clearance * distance(at.along, at.across) >= panel.length;
        }
        const double terms = Resolution(panel.length / 2, -std::log(aim(error, panel.length)))
                                 .terms(ellipse_through(at.along, at.across, panel.length));
        return terms <= static_cast<double>(panel.most_shapes());
    });
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
