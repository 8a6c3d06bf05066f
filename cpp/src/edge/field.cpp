#include "edge/field.hpp"

#include <cmath>
#include <numbers>

#include "base/parallel.hpp"
#include "edge/imperfect_source.hpp"
#include "edge/line_source.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// Each plane wave keeps a sum at each point, so they are taken so many at a time.
constexpr std::size_t waves_at_once = 8;

/// Builds up the field of some edges at a block of points above the line.
class FieldBuilder {
  public:
    FieldBuilder(const Response& response, const Points& points, FieldSums& total,
                 const ModeTables* tables)
        : response_(response),
          edges_(*response.edges),
          points_(points),
          total_(total),
          tables_(tables),
          summer_(edges_, ModeSummer::error_for(*response.modes)) {}

    void add(const EdgeRange& range, std::span<const PlaneSource> planes, bool with_modes) {
        for (std::size_t wave = 0; wave < planes.size(); ++wave) {
            std::fill_n(optics_[wave].begin(), points_.packs(), ComplexPack{});
        }
        for (std::size_t edge = range.first; edge < range.end; ++edge) {
            detail::checkpoint();
            move_to(edge);
            if (with_modes) {
                add_modes(edge);
            }
            for (std::size_t wave = 0; wave < planes.size(); ++wave) {
                add_plane_wave(edge, planes[wave], optics_[wave]);
            }
            radiate(edge,
                    with_modes && points_.gradient ? response_.radiating_strength(edge) : 0.0);
        }
        for (std::size_t wave = 0; wave < planes.size(); ++wave) {
            add_optics(range, planes[wave], optics_[wave]);
        }
    }

  private:
    using Optics = std::array<ComplexPack, block_packs>;

    [[nodiscard]] Complex strength(std::size_t edge) const {
        const double size = edges_.side(edge) / (4 * std::numbers::sqrt2);
        return edges_.soft ? Complex(size) : Complex(0.0, size);
    }

    void move_to(std::size_t edge) {
        for (std::size_t pack = 0; pack < points_.packs(); ++pack) {
            const Parabolic point = Parabolic::at(
                edges_.k * points_.from(edges_.positions[edge], pack), points_.height[pack]);
            r_[pack] = point.r;
            behind_[pack] = point.behind;
            ahead_[pack] = point.ahead;
            sums_[pack] = FieldPack{};
        }
    }

    void add_modes(std::size_t edge) {
        Members rest;
        if (tables_ != nullptr) {
            tables_->add(edge, points_, behind_.data(), ahead_.data(), sums_, rest);
        }
        for (const Arrival& arrival : response_.radiating(edge)) {
            if (arrival.count == 0) {
                continue;
            }
            const Pack* const p = (arrival.travel > 0.0 ? behind_ : ahead_).data();
            const Pack* const q = (arrival.travel > 0.0 ? ahead_ : behind_).data();
            if (tables_ == nullptr) {
                summer_.add(edge, arrival, points_.gradient, points_.packs(), p, q, sums_);
            } else {
                summer_.add(edge, arrival, points_.gradient, rest, p, q, sums_);
            }
            summer_.add_surface_wave(edge, arrival, points_, p, q, sums_);
        }
    }

    void add_plane_wave(std::size_t edge, const PlaneSource& plane, Optics& optics) {
        const bool rightward = plane.cosine.xi >= 0.0;
        const double side = edges_.side(edge);
        const bool even = is_even(edges_.soft, rightward ? side : -side);
        const double sine_square = std::min(plane.cosine.one_minus, plane.cosine.one_plus) / 2;
        const double root = std::sqrt(std::abs(sine_square));
        const Complex sine = sine_square < 0.0 ? Complex(0.0, root) : Complex(root);
        const double cosine = std::sqrt(1.0 - sine_square);
        const Complex size =
            plane.at(edges_.family_at(edge)).field_residues[PlaneSource::end_of(side)];
        const Complex residue = size * plane.phases[edge];
        const Complex dual = residue * Complex(0.0, even ? 2 * sine_square : -2 * cosine * cosine);
        // Infinite at exact grazing, where no point takes it.
        const Complex lit = 2.0 * strength(edge) * size / (even ? cosine : -root);
        const ComplexPack reflected =
            simd::broadcast(!even && sine_square < 0.0 ? Complex(lit.imag(), -lit.real()) : lit);
        const bool hurried = response_.planes.size() > 1 || tables_ != nullptr;
        for (std::size_t pack = 0; pack < points_.packs(); ++pack) {
            const HalfPlaneTerms terms = half_plane_terms(
                (rightward ? behind_ : ahead_)[pack], (rightward ? ahead_ : behind_)[pack],
                simd::broadcast(sine), simd::broadcast(Complex(cosine)), hurried);
            const ComplexPack own = residue * (even ? terms.even : -terms.odd);
            sums_[pack].u += own;
            optics[pack] += select(terms.optics, reflected, ComplexPack{});
            if (points_.gradient) {
                sums_[pack].along += plane.cosine.xi * own;
                sums_[pack].across += dual * (even ? terms.odd : terms.even);
            }
        }
    }

    /// The reflected or cancelled plane wave, once for all the edges.
    void add_optics(const EdgeRange& range, const PlaneSource& plane, const Optics& optics) {
        const double xi = plane.cosine.xi;
        const double walls =
            (range.arrives_over_strip(xi) ? 1.0 : 0.0) - (range.less_wall ? 1.0 : 0.0);
        Complex from_walls = 0.0;
        if (walls != 0.0) {
            const std::size_t family = edges_.family_at(xi >= 0.0 ? range.first : range.end - 1);
            from_walls = -walls * (edges_.soft ? 1.0 : plane.heading) * plane.weight *
                         edges_.reflection(family, plane.sine);
        }
        for (std::size_t pack = 0; pack < points_.packs(); ++pack) {
            ComplexPack wave = (optics[pack] + simd::broadcast(from_walls)) *
                               simd::cis(edges_.k * (xi * points_.from(0.0, pack)) +
                                         plane.sine.real() * points_.height[pack]);
            if (plane.sine.imag() != 0.0) {
                wave = simd::exp(-plane.sine.imag() * points_.height[pack]) * wave;
            }
            total_[pack].u += wave;
            total_[pack].along += xi * times_i(wave);
            total_[pack].across += plane.sine * times_i(wave);
        }
    }

    /// Gives the edge's sums their outgoing phase, and its gradient the tip's singularity.
    void radiate(std::size_t edge, Complex tip_strength) {
        const double side = edges_.side(edge);
        const Complex singularity = Complex(-2.0, 2.0) * std::numbers::inv_sqrtpi * tip_strength;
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
    const ModeTables* tables_;
    ModeSummer summer_;
    std::array<Optics, waves_at_once> optics_;
    // Of the edge in hand.
    std::array<Pack, block_packs> r_;
    std::array<Pack, block_packs> behind_;
    std::array<Pack, block_packs> ahead_;
    FieldSums sums_;
};

}  // namespace

void add_field_of_poles(const Response& response, const EdgeRange& range, const Points& points,
                        FieldSums& total, const ModeTables* tables) {
    FieldBuilder builder(response, points, total, tables);
    const std::span planes(response.planes);
    for (std::size_t first = 0; first == 0 || first < planes.size(); first += waves_at_once) {
        builder.add(range, planes.subspan(first, std::min(waves_at_once, planes.size() - first)),
                    first == 0);
    }
}

void add_field(const Response& response, const EdgeRange& range, const Points& points,
               FieldSums& total, const ModeTables* tables) {
    add_field_of_poles(response, range, points, total, tables);
    for (const LineTerm& source : response.sources) {
        if (response.edges->is_perfect()) {
            add_first_diffraction(*response.edges, source, range, points, total);
        } else {
            add_imperfect_diffraction(*response.edges, *response.modes, source, range, points,
                                      total);
        }
    }
}

void add_field(const Response& response, const EdgeRange& range, const detail::FieldBlock& block,
               const ModeTables* tables, double factor, double origin) {
    const Points points(block, response.edges->k, origin);
    FieldSums total;
    points.clear(total);
    add_field(response, range, points, total, tables);
    add_sums(*response.edges, total, block, [&](std::size_t) { return Complex(factor); });
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
