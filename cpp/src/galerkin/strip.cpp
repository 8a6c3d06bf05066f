#include "galerkin/strip.hpp"

#include <algorithm>
#include <numbers>

#include "base/parallel.hpp"
#include "galerkin/cell.hpp"
#include "quadrature/filon.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;
using special::parity;

constexpr double root_half = std::numbers::sqrt2 / 2;

/// The Filon moments of an interval's polynomials against each of the kernel's terms, from the
/// interval's start. From its end, they change by their parity.
template <class Value>
struct Moments {
    std::size_t terms;
    std::vector<Value> values;

    [[nodiscard]] const Value& operator()(std::size_t pack, std::size_t n) const {
        return values[pack * terms + n];
    }
};

/// Where a term runs with the basis function's wave, their phases cancel.
Moments<Pack> moments_along(const ExponentialSum& kernel, double width, std::size_t terms) {
    Moments<Pack> moments{terms, std::vector<Pack>(kernel.packs() * terms)};
    for (std::size_t pack = 0; pack < kernel.packs(); ++pack) {
        quadrature::filon_moments(width * kernel.rate(pack), terms, &moments.values[pack * terms]);
    }
    return moments;
}

/// Where it runs against that wave, their phases add.
Moments<ComplexPack> moments_against(const ExponentialSum& kernel, double width,
                                     std::size_t terms) {
    Moments<ComplexPack> moments{terms, std::vector<ComplexPack>(kernel.packs() * terms)};
    for (std::size_t pack = 0; pack < kernel.packs(); ++pack) {
        quadrature::filon_moments(width * kernel.rate_against(pack), terms,
                                  &moments.values[pack * terms]);
    }
    return moments;
}

/// An element's functions, on a part of it, as sums of that part's own.
class Restriction {
  public:
    /// The part starts `offset` after the element's left end.
    Restriction(const Element& element, double offset, double width)
        : terms_(element.terms), share_(width / element.width()) {
        special::restrict_legendre(2 * offset / element.width() + (share_ - 1), share_, terms_,
                                   table_.data());
    }

    [[nodiscard]] double operator()(std::size_t whole, std::size_t part) const {
        return share_ * table_[whole * terms_ + part];
    }

  private:
    std::size_t terms_;
    double share_;
    std::array<double, most_terms * most_terms> table_;
};

/// target += phase tests part trials^T
void add_part(View target, Complex phase, const Restriction& tests, ConstView part,
              const Restriction& trials) {
    for (std::size_t b = 0; b < target.columns; ++b) {
        std::array<Complex, most_terms> column{};
        for (std::size_t a = 0; a < target.rows; ++a) {
            for (std::size_t d = 0; d <= b; ++d) {
                column[a] += part(a, d) * trials(b, d);
            }
            Complex entry = 0.0;
            for (std::size_t c = 0; c <= a; ++c) {
                entry += tests(a, c) * column[c];
            }
            target.add(a, b, times(phase, entry));
        }
    }
}

class Assembly {
  public:
    Assembly(const ExponentialSum& kernel, std::span<const Element> elements)
        : kernel_(kernel),
          elements_(elements),
          length_(elements.back().end),
          weights_(kernel.packs()),
          weighted_(kernel.packs()) {
        for (const Element& element : elements) {
            along_.push_back(moments_along(kernel, element.width(), element.terms));
            against_.push_back(moments_against(kernel, element.width(), element.terms));
        }
    }

    /// A test element and a trial element of the same edge.
    void same_edge(std::size_t test, std::size_t trial, View out) {
        const Element& tested = elements_[test];
        const Element& tried = elements_[trial];
        if (test == trial) {
            cell_along(kernel_, tested.width(), out);
        } else if (trial < test) {
            link(along_[trial], tested.start - tried.end, along_[test],
                 [&](std::size_t b, std::size_t a, Complex value) { out.set(a, b, value); });
        } else {
            const double gap = tried.start - tested.end;
            const Complex phase = std::polar(1.0, 2 * gap);
            link(against_[test], gap, against_[trial],
                 [&](std::size_t a, std::size_t b, Complex value) {
                     out.set(a, b, times(phase, value));
                 });
        }
    }

    /// A test element of the left edge and a trial element of the right one. With s and t from
    /// the left edge, the two waves give exp(i (length - s - t)).
    void opposite_edges(std::size_t test, std::size_t trial, View out) {
        const Element& tested = elements_[test];
        const Element& tried = elements_[trial];
        if (const double gap = between(tested.end, tried.end); gap >= 0) {
            const Complex phase = std::polar(1.0, length_ - 2 * tested.end);
            link(against_[test], gap, along_[trial],
                 [&](std::size_t a, std::size_t b, Complex value) {
                     out.set(a, b, times(phase, value));
                 });
        } else if (const double past = -between(tested.start, tried.start); past >= 0) {
            const Complex phase = std::polar(1.0, 2 * tried.start - length_);
            link(against_[trial], past, along_[test],
                 [&](std::size_t b, std::size_t a, Complex value) {
                     out.set(a, b, times(phase, value));
                 });
        } else {
            overlap(test, trial, std::min({-gap, -past, tested.width(), tried.width()}), out);
        }
        // So far the trial polynomials have risen from left to right.
        for (std::size_t b = 1; b < out.columns; b += 2) {
            for (std::size_t a = 0; a < out.rows; ++a) {
                out.set(a, b, -out(a, b));
            }
        }
    }

    /// Fills an element's rows of `receive` and columns of `send`.
    void exchange(std::size_t index, StripSystem& system) const {
        const Element& element = elements_[index];
        const Complex received_phase = std::polar(1.0, length_ - 2 * element.end);
        const Complex near_phase = std::polar(1.0, 2 * element.start);
        const Complex far_phase = std::polar(1.0, length_);
        const std::size_t sent_terms = system[0].send.rows();
        for (std::size_t pack = 0; pack < kernel_.packs(); ++pack) {
            const ComplexPack root = root_half * kernel_.root_weight(pack);
            const ComplexPack near = kernel_.decay(pack, element.start) * root;
            const ComplexPack far = kernel_.decay(pack, length_ - element.end) * root;
            if (!simd::any(norm(near) + norm(far) > 0.0)) {
                break;
            }
            const std::size_t first = pack * simd::width;
            for (std::size_t n = 0; n < element.terms; ++n) {
                const Pack along = along_[index](pack, n);
                const ComplexPack against = against_[index](pack, n);
                const ComplexPack from_near = along * near;
                const ComplexPack from_far = parity(n) * received_phase * (against * far);
                for (std::size_t lane = 0; lane < simd::width; ++lane) {
                    system[0].receive.set(element.first + n, first + lane,
                                          (from_near + from_far)[lane]);
                    system[1].receive.set(element.first + n, first + lane,
                                          (from_near - from_far)[lane]);
                }
                if (first < sent_terms) {
                    const ComplexPack to_near = near_phase * (against * near);
                    const ComplexPack to_far = parity(n) * far_phase * (along * far);
                    system[0]
                        .send.view()
                        .column(element.first + n)
                        .set_pack(pack, to_near + to_far);
                    system[1]
                        .send.view()
                        .column(element.first + n)
                        .set_pack(pack, to_near - to_far);
                }
            }
        }
    }

  private:
    /// From a point at one distance from the left edge to a point at another from the right edge.
    /// Taking the larger distance off first keeps a small result accurate.
    [[nodiscard]] double between(double from_left, double from_right) const {
        return (length_ - std::max(from_left, from_right)) - std::min(from_left, from_right);
    }

    /// Calls store(n, m, interaction) for each polynomial n of an interval and each polynomial m of
    /// another, which starts `gap` after the first ends. The caller adds the phase.
    template <class Left, class Right, class Store>
    void link(const Moments<Left>& left, double gap, const Moments<Right>& right,
              const Store& store) {
        const std::size_t packs = simd::packs_for(kernel_.terms_across(gap));
        for (std::size_t pack = 0; pack < packs; ++pack) {
            weights_[pack] =
                gap > 0 ? kernel_.decay(pack, gap) * kernel_.weight(pack) : kernel_.weight(pack);
        }
        for (std::size_t n = 0; n < left.terms; ++n) {
            for (std::size_t pack = 0; pack < packs; ++pack) {
                weighted_[pack] = left(pack, n) * weights_[pack];
            }
            // Two sums at a time, since one alone would wait on its own additions.
            for (std::size_t m = 0; m < right.terms; m += 2) {
                const std::size_t next = std::min(m + 1, right.terms - 1);
                ComplexPack first{};
                ComplexPack second{};
                for (std::size_t pack = 0; pack < packs; ++pack) {
                    first = multiply_add(right(pack, m), weighted_[pack], first);
                    second = multiply_add(right(pack, next), weighted_[pack], second);
                }
                store(n, m, parity(n) * sum(first));
                store(n, next, parity(n) * sum(second));
            }
        }
    }

    /// Two elements that share a cell: the cell with itself, whatever sticks out on the left with
    /// all of the other element, and the cell with whatever sticks out on the right.
    void overlap(std::size_t test, std::size_t trial, double width, View out) {
        const Element& tested = elements_[test];
        const Element& tried = elements_[trial];
        // Each is positive if it is the test element that sticks out.
        const double left = between(tested.start, tried.end);
        const double right = -between(tested.end, tried.start);
        const double test_offset = std::max(left, 0.0);
        const double trial_offset = std::max(-left, 0.0);
        const double phase = left > 0 ? 2 * tried.end - length_ : length_ - 2 * tested.start;
        const Complex start_phase = std::polar(1.0, phase);
        const Complex end_phase = start_phase * std::polar(1.0, -2 * width);

        Matrix part(out.rows, out.columns);
        const auto test_first = [&](std::size_t a, std::size_t b, Complex z) { part.set(a, b, z); };
        const auto trial_first = [&](std::size_t b, std::size_t a, Complex z) {
            part.set(a, b, z);
        };
        const Restriction test_cell(tested, test_offset, width);
        const Restriction trial_cell(tried, trial_offset, width);
        cell_against(kernel_, width, part.view());
        add_part(out, start_phase, test_cell, part.view(), trial_cell);

        if (left > 0) {
            link(moments_against(kernel_, left, tested.terms), 0.0, along_[trial], test_first);
            add_part(out, start_phase, {tested, 0.0, left}, part.view(),
                     {tried, 0.0, tried.width()});
        } else if (left < 0) {
            link(moments_against(kernel_, -left, tried.terms), 0.0, along_[test], trial_first);
            add_part(out, start_phase, {tested, 0.0, tested.width()}, part.view(),
                     {tried, 0.0, -left});
        }
        if (right > 0) {
            link(cell_moments(trial, width), 0.0, moments_along(kernel_, right, tested.terms),
                 trial_first);
            add_part(out, end_phase, {tested, test_offset + width, right}, part.view(), trial_cell);
        } else if (right < 0) {
            link(cell_moments(test, width), 0.0, moments_along(kernel_, -right, tried.terms),
                 test_first);
            add_part(out, end_phase, test_cell, part.view(), {tried, trial_offset + width, -right});
        }
    }

    /// Most cells are whole elements, whose moments are known.
    [[nodiscard]] Moments<ComplexPack> cell_moments(std::size_t index, double width) const {
        const Element& element = elements_[index];
        return width == element.width() ? against_[index]
                                        : moments_against(kernel_, width, element.terms);
    }

    const ExponentialSum& kernel_;
    std::span<const Element> elements_;
    double length_;
    std::vector<Moments<Pack>> along_;
    std::vector<Moments<ComplexPack>> against_;
    std::vector<ComplexPack> weights_;
    std::vector<ComplexPack> weighted_;
};

}  // namespace

StripSystem assemble_strip(const ExponentialSum& kernel, std::span<const Element> elements,
                           std::size_t sent_terms) {
    const std::size_t unknowns = elements.back().first + elements.back().terms;
    StripSystem system;
    for (Parity& functions : system) {
        functions = {.matrix = Matrix(unknowns, unknowns),
                     .receive = Matrix(unknowns, kernel.terms()),
                     .send = Matrix(sent_terms, unknowns)};
    }
    Assembly assembly(kernel, elements);
    for (std::size_t trial = 0; trial < elements.size(); ++trial) {
        for (std::size_t test = 0; test < elements.size(); ++test) {
            const auto block = [&](Parity& functions) {
                return functions.matrix.view().block(elements[test].first, elements[trial].first,
                                                     elements[test].terms, elements[trial].terms);
            };
            const View even = block(system[0]);
            const View odd = block(system[1]);
            assembly.same_edge(test, trial, even);
            assembly.opposite_edges(test, trial, odd);
            for (std::size_t b = 0; b < even.columns; ++b) {
                for (std::size_t a = 0; a < even.rows; ++a) {
                    const Complex same = even(a, b);
                    even.set(a, b, same + odd(a, b));
                    odd.set(a, b, same - odd(a, b));
                }
            }
            detail::checkpoint();
        }
        assembly.exchange(trial, system);
    }
    return system;
}

void mix_edges(View rows, std::size_t unknowns) {
    for (std::size_t column = 0; column < rows.columns; ++column) {
        for (std::size_t first = 0; first < rows.rows; first += 2 * unknowns) {
            for (std::size_t row = first; row < first + unknowns; ++row) {
                const Complex upper = rows(row, column);
                const Complex lower = rows(row + unknowns, column);
                rows.set(row, column, root_half * (upper + lower));
                rows.set(row + unknowns, column, root_half * (upper - lower));
            }
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
