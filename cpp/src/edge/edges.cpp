#include "edge/edges.hpp"

#include <map>
#include <utility>

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

Complex finite_admittance(const detail::Parity& parity) {
    if (parity.is_perfect()) {
        return parity.even ? nearly_perfect : 1 / nearly_perfect;
    }
    return parity.admittance;
}

}  // namespace

Edges::Edges(const detail::Screen& screen, bool even)
    : k(screen.k), soft(even), is_wall(screen.is_wall), period(screen.period) {
    const bool differ = screen.materials.size() > 1;
    if (!differ && detail::Parity(screen.material(0), even).is_absent()) {
        return;
    }
    positions.reserve(2 * screen.strips.size());
    for (std::size_t strip = 0; strip < screen.strips.size(); ++strip) {
        if (differ) {
            if (detail::Parity(screen.material(strip), even).is_absent()) {
                continue;
            }
            given.push_back(strip);
        }
        const auto [start, end] = screen.strips[strip];
        for (const double position : {start, end}) {
            if (std::isfinite(position)) {
                positions.push_back(position);
            }
        }
        all.infinite_left = all.infinite_left || std::isinf(start);
        all.infinite_right = std::isinf(end);
        ++strips;
    }
    all.end = positions.size();
    sort_materials(screen);
}

void Edges::sort_materials(const detail::Screen& screen) {
    if (screen.materials.size() <= 1) {
        if (const detail::Parity parity(screen.material(0), soft); !parity.is_perfect()) {
            admittances.push_back(parity.admittance);
        }
        return;
    }
    const auto parity_of = [&](std::size_t strip) {
        return detail::Parity(screen.material(strip), soft);
    };
    if (std::ranges::all_of(given, [&](std::size_t n) { return parity_of(n).is_perfect(); })) {
        return;
    }
    std::map<std::pair<double, double>, std::size_t> known;
    for (const std::size_t strip : given) {
        const Complex b = finite_admittance(parity_of(strip));
        const auto [entry, is_new] = known.emplace(std::pair(b.real(), b.imag()), known.size());
        if (is_new) {
            admittances.push_back(b);
        }
        kinds.push_back(entry->second);
    }
}

std::optional<EdgeRange> Edges::of_given_strip(std::size_t strip) const {
    if (given.empty()) {
        return of_strip(strip);
    }
    const auto found = std::ranges::lower_bound(given, strip);
    if (found == given.end() || *found != strip) {
        return std::nullopt;
    }
    return of_strip(static_cast<std::size_t>(found - given.begin()));
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
