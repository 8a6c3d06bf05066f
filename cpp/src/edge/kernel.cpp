#include "edge/kernel.hpp"

#include <utility>

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// The product of (t - top_m) / (t - bottom_m). For a residue, the factor that is zero is left out.
/// Two ratios share a division: more could overflow.
template <bool Residue>
ComplexPack product_of_ratios(ComplexPack t, const Matrix& top, const Matrix& bottom) {
    const auto above = [&](std::size_t m) { return t - simd::broadcast(top(m)); };
    const auto below = [&](std::size_t m) {
        ComplexPack difference = t - simd::broadcast(bottom(m));
        if constexpr (Residue) {
            const Mask own = (difference.re == 0.0) & (difference.im == 0.0);
            difference.re = own ? simd::broadcast(1.0) : difference.re;
        }
        return difference;
    };
    const std::size_t odd = top.rows() % 2;
    ComplexPack product = odd == 1 ? above(0) / below(0) : simd::broadcast(Complex(1.0));
    for (std::size_t m = odd; m < top.rows(); m += 2) {
        product = product * ((above(m) * above(m + 1)) / (below(m) * below(m + 1)));
    }
    return Residue ? times_i(product) : product;
}

}  // namespace

Kernel::Kernel(std::shared_ptr<const Cut> cut, bool even, Complex admittance, Matrix roots)
    : cut_(std::move(cut)),
      gap_modes_(even ? cut_->zeros : cut_->poles),
      other_nodes_(even ? cut_->poles : cut_->zeros),
      roots_(std::move(roots)) {
    const Complex sigma = even ? 1.0 / cut_->limit : cut_->limit;
    limit_ = std::sqrt(sigma * sigma + (even ? 1.0 / admittance : admittance));
    ratio_limit_ = sigma / limit_;
}

ComplexPack Kernel::factor(ComplexPack one_minus_xi) const {
    return (1.0 / limit_) * product_of_ratios<false>(times_i(one_minus_xi), gap_modes_, roots_);
}

ComplexPack Kernel::ratio(ComplexPack one_minus_xi) const {
    return ratio_limit_ * product_of_ratios<false>(times_i(one_minus_xi), other_nodes_, roots_);
}

ComplexPack Kernel::strip_residues(std::size_t pack) const {
    return (1.0 / limit_) * product_of_ratios<true>(roots_.view().pack(pack), gap_modes_, roots_);
}

ComplexPack Kernel::gap_residues(std::size_t pack) const {
    return limit_ * product_of_ratios<true>(gap_modes_.view().pack(pack), roots_, gap_modes_);
}

const Kernel::Ratios& Kernel::ratios() const {
    return ratios_.get([&] {
        const std::size_t size = roots_.rows();
        const ConstView roots = roots_.view();
        return Ratios{
            .from_gap = column_of(
                size,
                [&](std::size_t pack) { return ratio(at_mode(gap_modes_.view().pack(pack))); }),
            .from_strip = column_of(
                size, [&](std::size_t pack) { return ratio(against_mode(roots.pack(pack))); }),
            .residues = column_of(size, [&](std::size_t pack) {
                return ratio_limit_ *
                       product_of_ratios<true>(roots.pack(pack), other_nodes_, roots_);
            })};
    });
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
