#include "edge/field.hpp"

#include <cmath>
#include <numbers>

#include "base/parallel.hpp"
#include "edge/line_source.hpp"
#include "edge/mode_sums.hpp"
#include "edge/points.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// The special functions need be no better than this many times the modes' epsilon.
constexpr double kernel_slack = 4.0;

/// Builds up the field of some edges at a block of points above the line.
class FieldBuilder {
  public:
    FieldBuilder(const Response& response, const Points& points, FieldSums& total)
        : response_(response),
          edges_(*response.edges),
          points_(points),
          total_(total),
          summer_(kernel_slack * response.modes->epsilon()) {
        std::fill_n(optics_.begin(), points.packs(), ComplexPack{});
    }

    void add_edge(std::size_t edge) {
        for (std::size_t pack = 0; pack < points_.packs(); ++pack) {
            const Parabolic point = Parabolic::at(
                edges_.k * points_.from(edges_.positions[edge], pack), points_.height[pack]);
            r_[pack] = point.r;
            behind_[pack] = point.behind;
            ahead_[pack] = point.ahead;
            sums_[pack] = FieldPack{};
        }
        if (edge > 0) {
            add_modes(edge, edge - 1, response_.rightward[edge - 1], 1.0);
        }
        if (edge < edges_.intervals()) {
            add_modes(edge, edge, response_.leftward[edge], -1.0);
        }
        if (response_.plane) {
            add_plane_wave(edge, *response_.plane);
        }
        radiate(edge);
    }

    /// The reflected or cancelled plane wave, once for all the edges.
    void add_optics(const EdgeRange& range, Direction direction) {
        const double parity = edges_.soft ? 1.0 : std::copysign(1.0, direction.y);
        const double from_infinite_strip = range.arrives_over_strip(direction.x) ? -parity : 0.0;
        const double sine = std::abs(direction.y);
        for (std::size_t pack = 0; pack < points_.packs(); ++pack) {
            const ComplexPack wave = (optics_[pack] + from_infinite_strip) *
                                     simd::cis(edges_.k * (direction.x * points_.from(0.0, pack)) +
                                               sine * points_.height[pack]);
            total_[pack].u += wave;
            total_[pack].along += direction.x * times_i(wave);
            total_[pack].across += sine * times_i(wave);
        }
    }

  private:
    [[nodiscard]] Complex strength(std::size_t edge) const {
        const double size = edges_.side(edge) / (4 * std::numbers::sqrt2);
        return edges_.soft ? Complex(size) : Complex(0.0, size);
    }

    void add_modes(std::size_t edge, std::size_t interval, ConstView residues, double travel) {
        summer_.add({.family = response_.modes->family(edges_.family(interval)),
                     .residues = residues,
                     .count = response_.modes->count(interval),
                     .travel = travel,
                     .even = is_even(edges_.soft, travel * edges_.side(edge))},
                    points_, (travel > 0.0 ? behind_ : ahead_).data(),
                    (travel > 0.0 ? ahead_ : behind_).data(), sums_);
    }

    void add_plane_wave(std::size_t edge, const PlaneSource& plane) {
        const bool rightward = plane.cosine.xi >= 0.0;
        const double side = edges_.side(edge);
        const bool even = is_even(edges_.soft, rightward ? side : -side);
        const double sine_square = std::min(plane.cosine.one_minus, plane.cosine.one_plus) / 2;
        const double sine = std::sqrt(sine_square);
        const double cosine = std::sqrt(1.0 - sine_square);
        const Complex size = plane.field_residues[PlaneSource::end_of(side)];
        const Complex residue = size * response_.phases[edge];
        const Complex dual = residue * Complex(0.0, even ? 2 * sine_square : -2 * cosine * cosine);
        // Infinite at exact grazing, where no point takes it.
        const ComplexPack optics =
            simd::broadcast(2.0 * strength(edge) * size / (even ? cosine : -sine));
        for (std::size_t pack = 0; pack < points_.packs(); ++pack) {
            const HalfPlaneTerms terms = half_plane_terms(
                (rightward ? behind_ : ahead_)[pack], (rightward ? ahead_ : behind_)[pack],
                simd::broadcast(Complex(sine)), simd::broadcast(Complex(cosine)));
            const ComplexPack own = residue * (even ? terms.even : -terms.odd);
            sums_[pack].u += own;
            optics_[pack] += select(terms.optics, optics, ComplexPack{});
            if (points_.gradient) {
                sums_[pack].along += plane.cosine.xi * own;
                sums_[pack].across += dual * (even ? terms.odd : terms.even);
            }
        }
    }

    /// Gives the edge's sums their outgoing phase, and its gradient the tip's singularity.
    void radiate(std::size_t edge) {
        const double side = edges_.side(edge);
        const Complex singularity =
            Complex(-2.0, 2.0) * std::numbers::inv_sqrtpi * response_.tip_strength(edge);
        for (std::size_t pack = 0; pack < points_.packs(); ++pack) {
            const ComplexPack wave = strength(edge) * simd::cis(r_[pack]);
            total_[pack].u = multiply_add(wave, sums_[pack].u, total_[pack].u);
            if (!points_.gradient) {
                continue;
            }
            // sqrt(r) times the cosine and the sine of half the angle from the strip
            const Pack cosine = (side > 0.0 ? ahead_ : behind_)[pack];
            const Pack sine = (side > 0.0 ? behind_ : ahead_)[pack];
            const ComplexPack tip = (1.0 / r_[pack]) * simd::broadcast(singularity);
            total_[pack].along +=
                wave * (times_i(sums_[pack].along) + side * (edges_.soft ? -sine : cosine) * tip);
            total_[pack].across +=
                wave * (sums_[pack].across + (edges_.soft ? cosine : sine) * tip);
        }
    }

    const Response& response_;
    const Edges& edges_;
    const Points& points_;
    FieldSums& total_;
    ModeSummer summer_;
    std::array<ComplexPack, block_packs> optics_;
    // Of the edge in hand.
    std::array<Pack, block_packs> r_;
    std::array<Pack, block_packs> behind_;
    std::array<Pack, block_packs> ahead_;
    FieldSums sums_;
};

}  // namespace

void evaluate_field(const Response& response, const EdgeRange& range,
                    const detail::FieldBlock& block, double origin) {
    using simd::width;
    const Edges& edges = *response.edges;
    Points points;
    points.origin = origin;
    points.count = block.x.size();
    points.gradient = !block.du_dx.empty();
    FieldSums total;
    for (std::size_t pack = 0; pack < points.packs(); ++pack) {
        points.x[pack] =
            simd::gather(pack * width, points.count, [&](std::size_t n) { return block.x[n]; });
        points.height[pack] =
            edges.k * simd::gather(pack * width, points.count,
                                   [&](std::size_t n) { return std::abs(block.y[n]); });
        total[pack] = FieldPack{};
    }

    FieldBuilder builder(response, points, total);
    for (std::size_t edge = range.first; edge < range.end; ++edge) {
        detail::checkpoint();
        builder.add_edge(edge);
    }
    if (response.plane) {
        builder.add_optics(range, response.plane->direction);
    } else {
        add_first_diffraction(response, range, points, total);
    }

    for (std::size_t n = 0; n < points.count; ++n) {
        const FieldPack& values = total[n / width];
        const double sign = std::copysign(1.0, block.y[n]);
        const double parity = edges.soft ? 1.0 : sign;
        block.u[n] = parity * values.u[n % width];
        if (points.gradient) {
            block.du_dx[n] = edges.k * parity * values.along[n % width];
            block.du_dy[n] = edges.k * parity * sign * values.across[n % width];
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
