#include "edge/system.hpp"

#include <utility>

#include "algebra/divide.hpp"
#include "base/parallel.hpp"
#include "edge/cell.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// A solve looks for an interrupt once in so many intervals, as each takes only a microsecond.
constexpr std::size_t intervals_between_checks = 256;

std::size_t doubles_to_keep(const Edges& edges, const Modes& modes) {
    std::size_t doubles = 0;
    for (std::size_t interval = 0; interval < edges.inner_intervals(); ++interval) {
        doubles += algebra::doubles_for(modes.count(interval), modes.count(interval));
    }
    return doubles;
}

/// The matrix of 1 / (p_m + sign p_n).
Matrix cauchy_matrix(const Family& rows, double sign, const Family& columns) {
    Matrix matrix(rows.count, columns.count);
    fill_columns(matrix.view(), rows.count, [&](std::size_t n, std::size_t pack) {
        return reciprocal(times_i(rows.rate(pack) + simd::broadcast(sign * columns.rates(n))) +
                          (1.0 + sign));
    });
    return matrix;
}

}  // namespace

System::System(std::shared_ptr<const Edges> edges, std::shared_ptr<const Modes> modes)
    : edges_(std::move(edges)),
      modes_(std::move(modes)),
      couplings_(edges_->families()),
      weights_(*modes_, edges_->intervals()),
      storage_(doubles_to_keep(*edges_, *modes_)) {
    for (std::size_t family = 0; family < couplings_.size(); ++family) {
        build_couplings(family);
    }
    if (edges_->admittances.size() > 1) {
        leftward_weights_.emplace(*modes_, edges_->intervals());
    }
    for (std::size_t interval = 0; interval < edges_->intervals(); ++interval) {
        build_weights(interval, 1.0);
        if (leftward_weights_) {
            build_weights(interval, -1.0);
        }
    }
    eliminate();
    if (edges_->is_periodic()) {
        cell_ = cell_matrix(*this);
    }
}

double System::bytes(const Edges& edges, const Modes& modes) {
    // Each material has three couplings, and a cell is solved for many waves at once.
    const std::size_t couplings =
        3 * edges.admittances.size() * algebra::doubles_for(modes.most(), modes.most());
    const std::size_t copies = edges.is_periodic() ? 3 : 1;
    return static_cast<double>((copies * doubles_to_keep(edges, modes) + couplings) *
                               sizeof(double));
}

void System::build_couplings(std::size_t family) {
    const Family& own = modes_->family(family);
    const Family& gaps = modes_->family(Edges::gap_family);
    couplings_[family].reflected = cauchy_matrix(own, 1.0, own);
    if (family != Edges::gap_family) {
        couplings_[family].from_gap = cauchy_matrix(own, -1.0, gaps);
        couplings_[family].to_gap = cauchy_matrix(gaps, -1.0, own);
    }
}

void System::build_weights(std::size_t interval, double travel) {
    const Family& family = modes_->family(edges_->family(interval));
    const Family& left = modes_->family(edges_->family_at(interval));
    const Family& right = modes_->family(edges_->family_at(edges_->right_end(interval)));
    const double length = edges_->length(interval);
    const Complex phase = std::polar(1.0, length);
    fill_packs(weights(interval, travel), [&](std::size_t pack) {
        const Mask kept = rows_below(modes_->count(interval), pack);
        const ComplexPack exponent = select(kept, -length * family.rate(pack), ComplexPack{});
        ComplexPack weight;
        if (edges_->is_perfect()) {
            weight = simd::exp(exponent.re) * family.weight.view().pack(pack);
        } else if (family.kernel) {
            weight = passive_exp(exponent) * family.weight.view().pack(pack);
        } else {
            weight =
                simd::exp(exponent.re) * ((travel > 0.0 ? left : right).sends.view().pack(pack) *
                                          (travel > 0.0 ? right : left).receives.view().pack(pack));
        }
        return select(kept, phase * weight, ComplexPack{});
    });
}

void System::eliminate() {
    // Q_i = B (1 + S B)^-1,    B = W (X Q_{i-1} X - S) W
    Matrix scratch(modes_->most(), modes_->most());
    const View work = scratch.view();
    double* next = storage_.data();
    reflections_.reserve(edges_->inner_intervals());
    for (std::size_t interval = 0; interval < edges_->inner_intervals(); ++interval) {
        detail::checkpoint();
        const std::size_t size = modes_->count(interval);
        const View reflection = reflections_.emplace_back(View::over(next, size, size));
        next += algebra::doubles_for(size, size);
        const View rightward = weights(interval, 1.0);
        const View leftward = weights(interval, -1.0);
        const ConstView same = reflected(interval);
        if (interval > 0) {
            const std::size_t before = modes_->count(interval - 1);
            multiply(work, reflections_[interval - 1], passed(interval - 1, interval), before,
                     before, size);
            multiply(reflection, passed(interval, interval - 1), work, size, before, size);
        }
        fill_columns(reflection, size, [&](std::size_t n, std::size_t pack) {
            const ComplexPack earlier =
                interval > 0 ? reflection.column(n).pack(pack) : ComplexPack{};
            return leftward(n) * (rightward.pack(pack) * (earlier - same.column(n).pack(pack)));
        });
        multiply(work, same, reflection, size, size, size);
        for (std::size_t n = 0; n < size; ++n) {
            work.add(n, n, 1.0);
        }
        // No pivoting is needed: each leading part is itself a passive scattering problem.
        divide_on_right(reflection, work.corner(size, size));
    }
}

void System::solve(const ModeVectors& rightward, const ModeVectors& leftward) const {
    rightward.columns() == 1 ? solve_columns<true>(rightward, leftward)
                             : solve_columns<false>(rightward, leftward);
}

template <bool One>
void System::solve_columns(const ModeVectors& rightward, const ModeVectors& leftward) const {
    const std::size_t columns = One ? 1 : rightward.columns();
    Matrix scratch(modes_->most(), 2 * columns);
    const View first = scratch.view().block(0, 0, modes_->most(), columns);
    const View second = scratch.view().block(0, columns, modes_->most(), columns);
    const std::size_t intervals = edges_->inner_intervals();

    for (std::size_t interval = 0; interval < intervals; ++interval) {
        if (interval % intervals_between_checks == 0) {
            detail::checkpoint();
        }
        const std::size_t size = modes_->count(interval);
        const View left = rightward[interval].corner(size, columns);
        const View right = leftward[interval].corner(size, columns);
        const View weight = weights(interval, 1.0);
        if (interval > 0) {
            multiply(first, passed(interval, interval - 1), rightward[interval - 1], size,
                     modes_->count(interval - 1), columns);
        }
        fill_columns(left, size, [&](std::size_t n, std::size_t pack) {
            const ComplexPack earlier = interval > 0 ? first.column(n).pack(pack) : ComplexPack{};
            return -(weight.pack(pack) * (left.column(n).pack(pack) + earlier));
        });
        multiply(first, reflected(interval), left, size, size, columns);
        fill_columns(first, size, [&](std::size_t n, std::size_t pack) {
            return right.column(n).pack(pack) - first.column(n).pack(pack);
        });
        multiply(second, reflections_[interval], first, size, size, columns);
        fill_columns(left, size, [&](std::size_t n, std::size_t pack) {
            return left.column(n).pack(pack) + second.column(n).pack(pack);
        });
    }

    for (std::size_t interval = intervals; interval-- > 0;) {
        const std::size_t size = modes_->count(interval);
        const View left = rightward[interval].corner(size, columns);
        const View right = leftward[interval].corner(size, columns);
        const View weight = weights(interval, -1.0);
        if (interval + 1 < intervals) {
            multiply(first, passed(interval, interval + 1), leftward[interval + 1], size,
                     modes_->count(interval + 1), columns);
            multiply(second, reflections_[interval], first, size, size, columns);
            fill_columns(left, size, [&](std::size_t n, std::size_t pack) {
                return left.column(n).pack(pack) - second.column(n).pack(pack);
            });
            fill_columns(right, size, [&](std::size_t n, std::size_t pack) {
                return right.column(n).pack(pack) - first.column(n).pack(pack);
            });
        }
        multiply(first, reflected(interval), left, size, size, columns);
        fill_columns(right, size, [&](std::size_t n, std::size_t pack) {
            return weight.pack(pack) * (right.column(n).pack(pack) - first.column(n).pack(pack));
        });
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
