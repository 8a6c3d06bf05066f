#include "panels/divider.hpp"

#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

/// In radians of the shortest wave along it.
constexpr double longest_panel = 140.0;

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

std::vector<Feature> features_of(const Outline& outline, const detail::Segment& segment,
                                 std::span<const Point> sources) {
    const detail::Layout& layout = *outline.layout;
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
    return features;
}

/// The ground's kernel starts a surface wave at every point, however far away the features are. One
/// that dies within a radian needs only the grading that every rule has towards its singularity.
double kernel_rate(Complex admittance, double height, double decay) {
    const auto wavenumber = surface_wavenumber(admittance);
    const bool runs = wavenumber && wavenumber->real() > wavenumber->imag() &&
                      decay + height * admittance.imag() > 0.0;
    return runs ? std::abs(*wavenumber) : 1.0;
}

class Divider {
  public:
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
            const Complex admittance = finite_admittance(*ground).value_or(0.0);
            const double lowest = std::min(height(start), height(end));
            need.piece.ground_rate = std::max(add_surface_wave(admittance, lowest),
                                              kernel_rate(admittance, lowest, aimed));
            need.rate = std::max(need.rate, need.piece.ground_rate);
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

}  // namespace

double size_at(const Outline& outline, double strength, double falloff, double distance) {
    return strength * std::pow(std::min(1.0, distance / std::min(1.0, outline.diameter)), falloff);
}

std::vector<Piece> divide_segment(const Outline& outline, std::size_t segment,
                                  std::array<Joint, 2> joints, double error,
                                  std::span<const Point> sources) {
    const Divider divider(outline, segment, error,
                          features_of(outline, outline.layout->segments[segment], sources));
    const auto [first, last] = joints;
    std::vector<Piece> pieces;
    if (divider.between(first, last) > 1e-14 * first.along) {
        divider.divide(first, last, pieces);
    }
    return pieces;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
