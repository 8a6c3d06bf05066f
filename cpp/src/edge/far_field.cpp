#include "edge/far_field.hpp"

#include <limits>

#include "edge/costs.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// A table's error counts against the largest Phi, even beyond |xi| = 1, and that can be far above
/// the largest F.
constexpr double table_margin = 1e4;

/// F, given Phi.
ComplexPack far_field_of(bool soft, ComplexPack transform, Pack sine) {
    return soft ? -transform : sine * times_i(transform);
}

}  // namespace

FarField::FarField(const Response& response, std::optional<Interval> footprint)
    : response_(response),
      edges_(*response.edges),
      kind_(edges_.is_wall ? PieceKind::openings : PieceKind::strips),
      pieces_(response, kind_, edges_.is_periodic() ? std::numeric_limits<double>::infinity() : 1.0,
              footprint) {}

std::optional<Spectrum::Scope> FarField::scope_for(std::size_t directions, double tolerance) const {
    const std::size_t count = pieces_.size();
    if (count < Spectrum::fewest_pieces || directions < Spectrum::fewest_samples) {
        return std::nullopt;
    }
    const Spectrum::Scope scope{
        .kind = kind_,
        .first = pieces_[0].is_finite() ? 0U : 1U,
        .end = pieces_[count - 1].is_finite() ? count : count - 1,
        .highest = 1.0,
        .error = std::max(tolerance / table_margin, special::KaiserWindow::least_error)};
    const double saved =
        static_cast<double>(count) * Work(response_).piece_seconds() - Spectrum::seconds_a_value;
    if (!Spectrum::is_quicker(response_, scope, static_cast<double>(directions) * saved)) {
        return std::nullopt;
    }
    return scope;
}

ComplexPack FarField::with_infinite_strips(ComplexPack sum, const Transform& at, Pack xi,
                                           Pack sine) const {
    // By reciprocity, a wave that leaves over an infinite strip is treated as one that arrives
    // over it: the true kernel replaces the discrete one, and a source gains its image.
    const Mask leftward = xi <= 0.0;
    const Mask over = (edges_.all.infinite_left ? leftward : Mask{}) |
                      (edges_.all.infinite_right ? ~leftward : Mask{});
    const std::size_t first = edges_.family_at(0);
    const std::size_t last = edges_.family_at(edges_.positions.size() - 1);
    const ComplexPack outer = select(leftward, at.factors(first)[1], at.factors(last)[0]);
    const ComplexPack inner = select(leftward, at.factors(first)[0], at.factors(last)[1]);
    const Pack size = simd::abs(sine);
    const Pack sign = simd::copysign(simd::broadcast(1.0), sine);

    ComplexPack reflection = simd::broadcast(Complex(1.0));
    ComplexPack kernel_sum = sum;  // K Phi
    if (!edges_.is_perfect()) {
        const ComplexPack b = select(leftward, simd::broadcast(edges_.admittances[first - 1]),
                                     simd::broadcast(edges_.admittances[last - 1]));
        reflection = (edges_.soft ? b : ComplexPack{size, Pack{}}) / ComplexPack{b.re + size, b.im};
    }
    if (edges_.is_wall) {
        sum = sum / (outer * inner);
    } else if (edges_.is_perfect()) {
        const Pack root = simd::sqrt(1.0 + simd::abs(xi));
        kernel_sum = (edges_.soft ? 1.0 / root : root) * (sum / outer);
    } else {
        kernel_sum = sum / (outer * inner);
    }
    ComplexPack value =
        select(over, reflection * (edges_.soft ? -size * kernel_sum : sign * times_i(kernel_sum)),
               far_field_of(edges_.soft, sum, sine));
    const Pack images = (over ? simd::broadcast(1.0) : Pack{}) - (edges_.is_wall ? 1.0 : 0.0);
    for (const LineTerm& source : response_.sources) {
        const auto [x, y] = source.position;
        const Pack parity = edges_.soft ? -images : images * sign * source.parity(edges_);
        value += source.weight *
                 (parity * reflection * simd::cis(edges_.k * (simd::abs(y * sine) - x * xi)));
    }
    return value;
}

void FarField::add(std::span<const Direction> directions, std::span<Complex> out,
                   const Spectrum* table) const {
    const bool is_plain = edges_.all.is_finite() && !edges_.is_wall;
    Transform transform = pieces_.transform();
    for (std::size_t first = 0; first < directions.size(); first += simd::width) {
        const std::size_t end = std::min(first + simd::width, directions.size());
        const Pack xi = simd::gather(first, end, [&](std::size_t n) { return directions[n].x; });
        const Pack sine = simd::gather(first, end, [&](std::size_t n) { return directions[n].y; });
        if (table == nullptr || !is_plain) {
            transform.move_to(Cosine<Pack>::of(xi, sine), pieces_.counts());
        }
        ComplexPack sum =
            table == nullptr ? pieces_.sum(transform, 0, pieces_.size()) : table->about_origin(xi);
        if (table != nullptr && !is_plain) {
            sum += pieces_.sum(transform, 0, table->scope().first) +
                   pieces_.sum(transform, table->scope().end, pieces_.size());
        }
        const ComplexPack values = is_plain ? far_field_of(edges_.soft, sum, sine)
                                            : with_infinite_strips(sum, transform, xi, sine);
        for (std::size_t n = first; n < end; ++n) {
            out[n] += values[n - first];
        }
    }
}

void FarField::at_orders(const detail::Orders& orders, std::int64_t first_wave,
                         std::span<const std::int64_t> indices, std::span<Complex> out) const {
    Transform transform = pieces_.transform();
    for (std::size_t first = 0; first < indices.size(); first += simd::width) {
        Cosine<Pack> cosine{};
        Pack shift{};
        for (std::size_t lane = 0; lane < simd::width; ++lane) {
            const std::int64_t order = indices[std::min(first + lane, indices.size() - 1)];
            const Cosine<double> own = orders.cosine(order);
            cosine.xi[lane] = own.xi;
            cosine.one_minus[lane] = own.one_minus;
            cosine.one_plus[lane] = own.one_plus;
            shift[lane] = orders.shift(order - first_wave);
        }
        transform.move_to(cosine, pieces_.counts(), shift);
        const ComplexPack values = pieces_.sum(transform, 0, pieces_.size());
        for (std::size_t n = first; n < std::min(first + simd::width, indices.size()); ++n) {
            out[n] = values[n - first];
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
