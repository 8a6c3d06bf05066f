#include "edge/source_power.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "base/parallel.hpp"
#include "edge/density.hpp"
#include "quadrature/filon.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "special/hankel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// A panel is no wider than its distance from any singularity, so these interpolate to 1e-15.
constexpr std::size_t panel_nodes = 20;
/// A panel whose phase turns by less than this needs only Gauss's rule.
constexpr double slow_turn = 8.0;
/// A source on the line is lifted by this part of a radian, or of its distance from the edge.
constexpr double least_height = 1e-14;
/// The least part of the sum of the terms' moduli that the result may be.
constexpr double least_kept = 1e-2;

/// The integral along a strip of one edge's part of the density.
class EdgeIntegral {
  public:
    EdgeIntegral(const Response& response, std::size_t edge)
        : response_(response),
          edges_(*response.edges),
          source_(response.sources.front().position),
          edge_(edge),
          side_(edges_.side(edge)),
          offset_(side_ * edges_.k * (edges_.positions[edge] - source_.x)),
          height_(std::max(edges_.k * std::abs(source_.y),
                           least_height * std::min(1.0, std::abs(offset_)))) {}

    Complex integrate() {
        const double length = edges_.length(side_ > 0.0 ? edge_ : edge_ - 1);
        Complex total = 0.0;
        while (r_ < length) {
            const double width = std::min({r_ > 0.0 ? r_ : edges_.tip_scale(edge_),
                                           std::hypot(offset_, height_) / 2, length - r_});
            const bool last = width == length - r_;
            total += integrate_panel(width);
            // The offset from the source is stepped by itself, to stay accurate as it passes zero.
            r_ = last ? length : r_ + width;
            offset_ += width;
        }
        return total;
    }

  private:
    /// R - r, up to a constant, at an offset from the foot of the source.
    [[nodiscard]] double phase_at(double offset) const {
        const double distance = std::hypot(offset, height_);
        return offset > 0.0 ? height_ * height_ / (distance + offset) : distance - offset;
    }

    [[nodiscard]] Complex integrate_panel(double width) const {
        const detail::Rule& rule = detail::gauss_legendre(panel_nodes);
        const double first_phase = phase_at(offset_);
        const double turn = first_phase - phase_at(offset_ + width);
        const std::vector<Complex> filon =
            turn > slow_turn ? filon_rule(turn) : std::vector<Complex>{};
        std::array<double, panel_nodes> steps{};
        std::array<Complex, panel_nodes> weights;
        for (std::size_t n = 0; n < panel_nodes; ++n) {
            const double x = (1 + rule.nodes[n]) / 2;
            if (r_ == 0.0) {
                steps[n] = width * x * x;  // takes out the square root at the tip
                weights[n] = width * x * rule.weights[n];
            } else if (filon.empty()) {
                steps[n] = width * x;
                weights[n] = width / 2 * rule.weights[n];
            } else {
                const double phase = first_phase - turn * x;
                const double offset = (height_ - phase) * (height_ + phase) / (2 * phase);
                steps[n] = offset - offset_;
                weights[n] =
                    filon[n] * std::polar(turn * std::hypot(offset, height_) / phase, turn * x);
            }
        }
        return sum_integrand(steps, weights);
    }

    static std::vector<Complex> filon_rule(double turn) {
        std::array<ComplexPack, panel_nodes> packs;
        quadrature::filon_moments(simd::broadcast(Complex(0.0, turn)), panel_nodes, packs.data());
        std::array<Complex, panel_nodes> moments;
        for (std::size_t n = 0; n < panel_nodes; ++n) {
            moments[n] = packs[n][0];
        }
        return quadrature::filon_weights(moments);
    }

    [[nodiscard]] Complex sum_integrand(const std::array<double, panel_nodes>& steps,
                                        const std::array<Complex, panel_nodes>& weights) const {
        std::array<double, panel_nodes> s{};
        for (std::size_t n = 0; n < panel_nodes; ++n) {
            s[n] = side_ * (r_ + steps[n]) / edges_.k;
        }
        std::array<Complex, panel_nodes> density;
        evaluate_jump(
            response_,
            {.first = edge_, .end = edge_ + 1, .infinite_left = false, .infinite_right = false}, s,
            density, edges_.positions[edge_]);
        Complex sum = 0.0;
        for (std::size_t n = 0; n < panel_nodes; ++n) {
            const double distance = std::hypot(offset_ + steps[n], height_);
            const Complex incident = edges_.soft ? detail::hankel0(distance) / edges_.k
                                                 : -std::copysign(height_, source_.y) / distance *
                                                       detail::hankel1(distance);
            sum += weights[n] * std::conj(density[n]) * incident;
        }
        return Complex(0.0, 0.25) * sum;
    }

    const Response& response_;
    const Edges& edges_;
    Point source_;
    std::size_t edge_;
    double side_;
    // Where the next panel starts: from the edge, and from the foot of the source.
    double r_ = 0.0;
    double offset_;
    double height_;
};

/// The angle that a strip subtends at the source.
double subtended(const Edges& edges, std::size_t left_edge, Point source) {
    const double left = edges.k * (edges.positions[left_edge] - source.x);
    const double right = edges.k * (edges.positions[left_edge + 1] - source.x);
    const double height = edges.k * std::abs(source.y);
    return std::atan2(height * edges.length(left_edge), left * right + height * height);
}

}  // namespace

std::optional<double> source_cross_section(const Response& response) {
    const Edges& edges = *response.edges;
    if (!edges.all.is_finite() || !edges.is_perfect() || !response.planes.empty() ||
        response.sources.size() != 1 || response.sources.front().weight != 1.0) {
        return std::nullopt;
    }
    constexpr double seconds_per_edge = 5e-4;
    std::vector<Complex> parts(edges.positions.size());
    detail::parallel_for(parts.size(), seconds_per_edge, [&](std::size_t edge) {
        parts[edge] = EdgeIntegral(response, edge).integrate();
    });
    double total = 0.0;
    double size = 0.0;
    for (std::size_t edge = 0; edge < parts.size(); edge += 2) {
        const double image =
            subtended(edges, edge, response.sources.front().position) / (4 * std::numbers::pi);
        total += image + parts[edge].imag() + parts[edge + 1].imag();
        size += image + std::abs(parts[edge]) + std::abs(parts[edge + 1]);
    }
    return total >= least_kept * size ? std::optional(total / edges.k) : std::nullopt;
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
