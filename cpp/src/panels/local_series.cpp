#include "panels/local_series.hpp"

#include <algorithm>
#include <vector>

#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

/// A source is at least this many radii from the centre.
constexpr double least_separation = 1.8;
/// The coefficients of a smaller disc could overflow.
constexpr double least_radius = 1e-3;
/// The rules of quadrature allow for the system to magnify their error, and a field need not.
constexpr double spare_decay = 3.0;
/// The recurrence for J starts this far above the last order.
constexpr std::size_t extra_orders = 4;

/// Past the order m = r, J[m](r) falls by acosh(m / r) in each step, and H[m](r) grows by as much.
std::size_t order_for(double radius, double decay) {
    double order = std::floor(radius);
    for (double reached = 0.0; reached < decay;) {
        order += 1;
        reached += std::acosh(order / radius) -
                   std::acosh(std::max(order / (least_separation * radius), 1.0));
    }
    return static_cast<std::size_t>(order);
}

}  // namespace

LocalSeries::LocalSeries(const Kernel& kernel, std::span<const double> x, std::span<const double> y)
    : kernel_(&kernel) {
    const auto [left, right] = std::ranges::minmax(x);
    const auto [bottom, top] = std::ranges::minmax(y);
    centre_ = {.x = left / 2 + right / 2, .y = bottom / 2 + top / 2};
    radius_ = std::max(kernel.k * std::hypot(right - left, top - bottom) / 2, least_radius);
    // A series with more terms than points is of no use, and only its length matters.
    order_ =
        order_for(std::min(radius_, static_cast<double>(x.size())), kernel.decay - spare_decay);
}

std::size_t LocalSeries::nodes_for(const Panel& panel) const {
    const auto [along, across] = panel.locate(centre_, kernel_->k);
    const double distance = std::hypot(along - std::clamp(along, 0.0, panel.length), across);
    if (distance < least_separation * radius_) {
        return 0;
    }
    const double beside = std::hypot(1.0, 2 * (distance - radius_) / panel.length);
    return panel.nodes_for(std::max(
        beside, ellipse_through(along, across, panel.length) - 2 * radius_ / panel.length));
}

void LocalSeries::expand(const Panel& panel, const algebra::View& value,
                         const algebra::View& across) const {
    using simd::ComplexPack;
    using simd::Pack;
    const std::vector<double>& nodes = detail::gauss_legendre(value.columns).nodes;
    const auto [start_x, start_y] = panel.start_from(centre_, kernel_->k);
    const Complex half_normal(panel.normal.x / 2, panel.normal.y / 2);
    std::vector<ComplexPack> room(terms() + 2);
    ComplexPack* v = &room[order_ + 1];
    const auto order = static_cast<std::ptrdiff_t>(order_);
    for (std::size_t first = 0; first < nodes.size(); first += simd::width) {
        const Pack along =
            panel.length / 2 *
            (1.0 + simd::gather(first, nodes.size(), [&](std::size_t n) { return nodes[n]; }));
        const Pack x = static_cast<double>(start_x) + along * panel.direction.x;
        const Pack y = static_cast<double>(start_y) + along * panel.direction.y;
        const Pack inverse = simd::inverse_sqrt(x * x + y * y);
        const Terms free = kernel_->at(1.0 / inverse, Pack{}, {}, {}, true);
        const ComplexPack turn{x * inverse, -y * inverse};
        ComplexPack below = v[0] = free.value;
        ComplexPack hankel = -free.along;
        ComplexPack phase = turn;
        for (std::ptrdiff_t m = 1; m <= order + 1; ++m) {
            v[m] = hankel * phase;
            v[-m] = (m % 2 == 0 ? hankel : -hankel) * conj(phase);
            below = std::exchange(hankel, 2.0 * static_cast<double>(m) * inverse * hankel - below);
            phase = phase * turn;
        }
        const std::size_t lanes = std::min(simd::width, nodes.size() - first);
        for (std::ptrdiff_t m = -order; m <= order; ++m) {
            const ComplexPack slope = half_normal * v[m + 1] - std::conj(half_normal) * v[m - 1];
            const auto row = static_cast<std::size_t>(m + order);
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                value.set(row, first + lane, v[m][lane]);
                across.set(row, first + lane, slope[lane]);
            }
        }
    }
}

algebra::Matrix LocalSeries::at(std::span<const double> x, std::span<const double> y) const {
    using simd::ComplexPack;
    using simd::Pack;
    algebra::Matrix values(x.size(), terms());
    std::vector<Pack> ratios(order_ + extra_orders + 2);
    for (std::size_t pack = 0; pack < values.view().packs(); ++pack) {
        const auto offset = [&](std::span<const double> of, double centre) {
            return kernel_->k * simd::gather(pack * simd::width, of.size(),
                                             [&](std::size_t n) { return of[n] - centre; });
        };
        const ComplexPack point{offset(x, centre_.x), offset(y, centre_.y)};
        const Pack square = norm(point);
        // ratios[m] is J[m] / (r J[m-1]), and J[0] (1 + 2 evens) = 1.
        Pack evens{};
        for (std::size_t m = order_ + extra_orders; m > 0; --m) {
            const Pack below = 2.0 * static_cast<double>(m) - square * ratios[m + 1];
            // At a zero of J, any small divisor gives the same products.
            ratios[m] = 1.0 / (below == 0.0 ? simd::broadcast(1e-30) : below);
            if (m % 2 == 1) {
                evens = square * ratios[m] * ratios[m + 1] * (1.0 + evens);
            }
        }
        ComplexPack term{1.0 / (1.0 + 2.0 * evens), Pack{}};
        values.view().column(order_).set_pack(pack, term);
        for (std::size_t m = 1; m <= order_; ++m) {
            term = ratios[m] * (term * point);
            values.view().column(order_ + m).set_pack(pack, term);
            values.view().column(order_ - m).set_pack(pack, m % 2 == 0 ? conj(term) : -conj(term));
        }
    }
    return values;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
