#include "edge/system.hpp"

#include <utility>

#include "algebra/divide.hpp"
#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// out = left right, for the leading rows x inner and inner x columns parts. The last pack of each
/// column is written whole.
SCREENWAVE_INLINE void multiply(View out, ConstView left, ConstView right, std::size_t rows,
                                std::size_t inner, std::size_t columns = 1) {
    set_product(out.corner(rows, columns).filled_up(), left.corner(rows, inner), right);
}

/// A solve looks for an interrupt once in so many intervals, as each takes only a microsecond.
constexpr std::size_t intervals_between_checks = 256;

}  // namespace

System::System(std::shared_ptr<const Edges> edges, std::shared_ptr<const Modes> modes)
    : edges_(std::move(edges)), modes_(std::move(modes)), weights_(*modes_, edges_->intervals()) {
    build_couplings(0);
    build_couplings(1);
    storage_ = algebra::Storage(static_cast<std::size_t>(bytes(*edges_, *modes_)) / sizeof(double));
    double* next = storage_.data();
    reflections_.reserve(edges_->intervals());
    for (std::size_t interval = 0; interval < edges_->intervals(); ++interval) {
        build_weights(interval);
        const std::size_t size = modes_->count(interval);
        reflections_.push_back(View::over(next, size, size));
        next += algebra::doubles_for(size, size);
    }
    eliminate();
}

double System::bytes(const Edges& edges, const Modes& modes) {
    std::size_t doubles = 0;
    for (std::size_t interval = 0; interval < edges.intervals(); ++interval) {
        doubles += algebra::doubles_for(modes.count(interval), modes.count(interval));
    }
    return static_cast<double>(doubles * sizeof(double));
}

void System::build_couplings(std::size_t family) {
    const Family& own = modes_->family(family);
    const Family& other = modes_->family(1 - family);
    same_family_[family] = Matrix(own.count, own.count);
    other_family_[family] = Matrix(own.count, other.count);
    for (std::size_t pack = 0; pack < simd::packs_for(own.count); ++pack) {
        const Pack t = own.rates(pack);
        for (std::size_t n = 0; n < own.count; ++n) {
            same_family_[family].view().column(n).set_pack(
                pack, reciprocal(ComplexPack{simd::broadcast(2.0), t + own.t[n]}));
        }
        for (std::size_t n = 0; n < other.count; ++n) {
            other_family_[family].view().column(n).set_pack(
                pack, {Pack{}, simd::reciprocal(other.t[n] - t)});
        }
    }
}

void System::build_weights(std::size_t interval) {
    const Family& family = modes_->family(edges_->family(interval));
    const double length = edges_->length(interval);
    const double last_rate = family.t[modes_->count(interval) - 1];
    const Complex phase = std::polar(1.0, length);
    const View weights = weights_[interval];
    for (std::size_t pack = 0; pack < weights.packs(); ++pack) {
        const Pack t = family.rates(pack);
        const Pack decay = t <= last_rate ? simd::exp(-length * t) : Pack{};
        weights.set_pack(pack, phase * (decay * family.weight.view().pack(pack)));
    }
}

void System::eliminate() {
    // Q_i = B (1 + S B)^-1,    B = W (X Q_{i-1} X - S) W
    Matrix scratch(modes_->most(), modes_->most());
    const View work = scratch.view();
    for (std::size_t interval = 0; interval < edges_->intervals(); ++interval) {
        detail::checkpoint();
        const std::size_t size = modes_->count(interval);
        const View reflection = reflections_[interval];
        const View weights = weights_[interval];
        const ConstView same = same_family(interval);
        if (interval > 0) {
            const std::size_t before = modes_->count(interval - 1);
            multiply(work, reflections_[interval - 1], other_family(interval - 1), before, before,
                     size);
            multiply(reflection, other_family(interval), work, size, before, size);
        }
        for (std::size_t n = 0; n < size; ++n) {
            const View column = reflection.column(n);
            for (std::size_t pack = 0; pack < column.packs(); ++pack) {
                const ComplexPack earlier = interval > 0 ? column.pack(pack) : ComplexPack{};
                column.set_pack(pack, weights(n) * (weights.pack(pack) *
                                                    (earlier - same.column(n).pack(pack))));
            }
        }
        multiply(work, same, reflection, size, size, size);
        for (std::size_t n = 0; n < size; ++n) {
            work.add(n, n, 1.0);
        }
        // No pivoting is needed: each leading part is itself a passive scattering problem.
        divide_on_right(reflection, work.corner(size, size));
    }
}

void System::solve(const ModeVectors& rightward, const ModeVectors& leftward) const {
    Matrix scratch(modes_->most(), 2);
    const View first = scratch.view().column(0);
    const View second = scratch.view().column(1);
    const std::size_t intervals = edges_->intervals();

    for (std::size_t interval = 0; interval < intervals; ++interval) {
        if (interval % intervals_between_checks == 0) {
            detail::checkpoint();
        }
        const std::size_t size = modes_->count(interval);
        const View left = rightward[interval];
        const auto each_pack = [&](View out, const auto& value) {
            for (std::size_t pack = 0; pack < left.packs(); ++pack) {
                out.set_pack(pack, value(pack));
            }
        };
        if (interval > 0) {
            multiply(first, other_family(interval), rightward[interval - 1], size,
                     modes_->count(interval - 1));
            each_pack(left, [&](std::size_t n) { return left.pack(n) + first.pack(n); });
        }
        each_pack(left,
                  [&](std::size_t n) { return -(weights_[interval].pack(n) * left.pack(n)); });
        multiply(first, same_family(interval), left, size, size);
        each_pack(first, [&](std::size_t n) { return leftward[interval].pack(n) - first.pack(n); });
        multiply(second, reflections_[interval], first, size, size);
        each_pack(left, [&](std::size_t n) { return left.pack(n) + second.pack(n); });
    }

    for (std::size_t interval = intervals; interval-- > 0;) {
        const std::size_t size = modes_->count(interval);
        const View left = rightward[interval];
        const View right = leftward[interval];
        if (interval + 1 < intervals) {
            multiply(first, other_family(interval), leftward[interval + 1], size,
                     modes_->count(interval + 1));
            multiply(second, reflections_[interval], first, size, size);
            for (std::size_t pack = 0; pack < left.packs(); ++pack) {
                left.set_pack(pack, left.pack(pack) - second.pack(pack));
                right.set_pack(pack, right.pack(pack) - first.pack(pack));
            }
        }
        multiply(first, same_family(interval), left, size, size);
        for (std::size_t pack = 0; pack < left.packs(); ++pack) {
            right.set_pack(pack,
                           weights_[interval].pack(pack) * (right.pack(pack) - first.pack(pack)));
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
