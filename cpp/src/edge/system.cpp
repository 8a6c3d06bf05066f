#include "edge/system.hpp"

#include <utility>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

std::size_t packs_in_square(std::size_t size) { return 2 * simd::packs_for(size) * size; }

/// A solve looks for an interrupt once in so many intervals, as each takes only a microsecond.
constexpr std::size_t intervals_between_checks = 256;

}  // namespace

System::System(std::shared_ptr<const Edges> edges, std::shared_ptr<const Modes> modes)
    : edges_(std::move(edges)), modes_(std::move(modes)), weights_(*modes_, edges_->intervals()) {
    build_couplings(0);
    build_couplings(1);
    storage_ = allocate(static_cast<std::size_t>(bytes(*edges_, *modes_)) / sizeof(Pack));
    Pack* next = storage_.get();
    reflections_.reserve(edges_->intervals());
    for (std::size_t interval = 0; interval < edges_->intervals(); ++interval) {
        build_weights(interval);
        const std::size_t size = modes_->count(interval);
        reflections_.push_back({.data = next, .stride = simd::packs_for(size)});
        next += packs_in_square(size);
    }
    eliminate();
}

double System::bytes(const Edges& edges, const Modes& modes) {
    std::size_t packs = 0;
    for (std::size_t interval = 0; interval < edges.intervals(); ++interval) {
        packs += packs_in_square(modes.count(interval));
    }
    return static_cast<double>(packs * sizeof(Pack));
}

void System::build_couplings(std::size_t family) {
    const Family& own = modes_->family(family);
    const Family& other = modes_->family(1 - family);
    same_family_[family] = Matrix(own.count, own.count);
    other_family_[family] = Matrix(own.count, other.count);
    for (std::size_t pack = 0; pack < simd::packs_for(own.count); ++pack) {
        const Pack t = own.rates(pack);
        for (std::size_t n = 0; n < own.count; ++n) {
            same_family_[family].view().column(n).set(
                pack, reciprocal(ComplexPack{simd::broadcast(2.0), t + own.t[n]}));
        }
        for (std::size_t n = 0; n < other.count; ++n) {
            other_family_[family].view().column(n).set(pack,
                                                       {Pack{}, simd::reciprocal(other.t[n] - t)});
        }
    }
}

void System::build_weights(std::size_t interval) {
    const Family& family = modes_->family(edges_->family(interval));
    const double length = edges_->length(interval);
    const double last_rate = family.t[modes_->count(interval) - 1];
    const Complex phase = std::polar(1.0, length);
    const Block weights = weights_[interval];
    for (std::size_t pack = 0; pack < weights.stride; ++pack) {
        const Pack t = family.rates(pack);
        const Pack decay = t <= last_rate ? simd::exp(-length * t) : Pack{};
        weights.set(pack, phase * (decay * family.weight.view().get(pack)));
    }
}

void System::eliminate() {
    // Q_i = B (1 + S B)^-1,    B = W (X Q_{i-1} X - S) W
    const Matrix scratch(modes_->most(), modes_->most());
    const Block work = scratch.view();
    for (std::size_t interval = 0; interval < edges_->intervals(); ++interval) {
        detail::checkpoint();
        const std::size_t size = modes_->count(interval);
        const Block reflection = reflections_[interval];
        const Block weights = weights_[interval];
        const Block same = same_family(interval);
        if (interval > 0) {
            const std::size_t before = modes_->count(interval - 1);
            multiply(work, reflections_[interval - 1], other_family(interval - 1), before, before,
                     size);
            multiply(reflection, other_family(interval), work, size, before, size);
        }
        for (std::size_t n = 0; n < size; ++n) {
            const Block column = reflection.column(n);
            for (std::size_t pack = 0; pack < column.stride; ++pack) {
                const ComplexPack earlier = interval > 0 ? column.get(pack) : ComplexPack{};
                column.set(pack,
                           weights[n] * (weights.get(pack) * (earlier - same.column(n).get(pack))));
            }
        }
        multiply(work, same, reflection, size, size, size);
        for (std::size_t n = 0; n < size; ++n) {
            work.column(n).data[n / simd::width][n % simd::width] += 1.0;
        }
        divide_on_right(reflection, work, size);
    }
}

void System::solve(const ModeVectors& rightward, const ModeVectors& leftward) const {
    const Matrix scratch(modes_->most(), 2);
    const Block first = scratch.view().column(0);
    const Block second = scratch.view().column(1);
    const std::size_t intervals = edges_->intervals();

    for (std::size_t interval = 0; interval < intervals; ++interval) {
        if (interval % intervals_between_checks == 0) {
            detail::checkpoint();
        }
        const std::size_t size = modes_->count(interval);
        const Block left = rightward[interval];
        const auto each_pack = [&](Block out, const auto& value) {
            for (std::size_t pack = 0; pack < left.stride; ++pack) {
                out.set(pack, value(pack));
            }
        };
        if (interval > 0) {
            multiply(first, other_family(interval), rightward[interval - 1], size,
                     modes_->count(interval - 1));
            each_pack(left, [&](std::size_t n) { return left.get(n) + first.get(n); });
        }
        each_pack(left, [&](std::size_t n) { return -(weights_[interval].get(n) * left.get(n)); });
        multiply(first, same_family(interval), left, size, size);
        each_pack(first, [&](std::size_t n) { return leftward[interval].get(n) - first.get(n); });
        multiply(second, reflections_[interval], first, size, size);
        each_pack(left, [&](std::size_t n) { return left.get(n) + second.get(n); });
    }

    for (std::size_t interval = intervals; interval-- > 0;) {
        const std::size_t size = modes_->count(interval);
        const Block left = rightward[interval];
        const Block right = leftward[interval];
        if (interval + 1 < intervals) {
            multiply(first, other_family(interval), leftward[interval + 1], size,
                     modes_->count(interval + 1));
            multiply(second, reflections_[interval], first, size, size);
            for (std::size_t pack = 0; pack < left.stride; ++pack) {
                left.set(pack, left.get(pack) - second.get(pack));
                right.set(pack, right.get(pack) - first.get(pack));
            }
        }
        multiply(first, same_family(interval), left, size, size);
        for (std::size_t pack = 0; pack < left.stride; ++pack) {
            right.set(pack, weights_[interval].get(pack) * (right.get(pack) - first.get(pack)));
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
