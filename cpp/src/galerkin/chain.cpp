#include "galerkin/chain.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

/// Below a wavelength the two edges' functions are nearly dependent, and pivots are mere rounding.
/// Enlarging the diagonal by this fraction, about that rounding, keeps them away from zero.
constexpr double diagonal_shift = 2e-15;

/// The sign of the even and the odd functions, seen from the right.
constexpr std::array mirror{1.0, -1.0};

/// Rough, for choosing the number of threads.
double seconds_per_strip(std::size_t unknowns) {
    return 1e-7 * static_cast<double>(unknowns * unknowns);
}

Matrix passage(const ExponentialSum& kernel, double distance, std::size_t terms) {
    Matrix factors(terms, 1);
    const Complex phase = std::polar(1.0, distance);
    for (std::size_t first = 0; first < terms; first += simd::width) {
        const simd::Pack decay = kernel.decay(first / simd::width, distance);
        for (std::size_t term = first; term < std::min(first + simd::width, terms); ++term) {
            factors.set(term, 0, phase * decay[term - first]);
        }
    }
    return factors;
}

Matrix conjugate(Matrix column) {
    for (std::size_t row = 0; row < column.rows(); ++row) {
        column.set(row, 0, std::conj(column(row)));
    }
    return column;
}

std::size_t unknowns_of(const Link& link) { return link.system[0].matrix.rows(); }

/// The rows of one strip's even or odd functions.
template <class Real>
Block<Real> rows_of(Block<Real> columns, const Chain& chain, std::size_t strip, std::size_t odd) {
    const std::size_t unknowns = unknowns_of(chain[strip]);
    return columns.row_range((2 * strip + odd) * unknowns, unknowns);
}

/// The first `terms` of what a strip's coefficients send to the left or to the right.
Matrix sent(const Chain& chain, std::size_t strip, ConstView coefficients, bool rightwards,
            std::size_t terms) {
    Matrix waves(terms, coefficients.columns);
    for (std::size_t odd = 0; odd < 2; ++odd) {
        add_product(waves.view(), rightwards ? mirror[odd] : 1.0,
                    chain[strip].system[odd].send.view().row_range(0, terms),
                    rows_of(coefficients, chain, strip, odd));
    }
    return waves;
}

/// Adds the effect of each strip on those to its right, or on those to its left.
void add_one_way(const Chain& chain, ConstView columns, bool rightwards, View product) {
    Matrix arriving(0, columns.columns);
    for (std::size_t step = 0; step < chain.size(); ++step) {
        const std::size_t strip = rightwards ? step : chain.size() - 1 - step;
        const Link& link = chain[strip];
        for (std::size_t odd = 0; odd < 2; ++odd) {
            add_product(rows_of(product, chain, strip, odd), rightwards ? 1.0 : mirror[odd],
                        link.system[odd].receive.view().corner(unknowns_of(link), arriving.rows()),
                        arriving.view());
        }
        const Matrix& over_gap = rightwards ? link.over_gap_after : link.over_gap_before;
        Matrix leaving = sent(chain, strip, columns, rightwards, over_gap.rows());
        const View through =
            arriving.view().row_range(0, std::min(arriving.rows(), leaving.rows()));
        scale_rows(through, link.over_strip.view());
        add(leaving.view(), 1.0, through);
        scale_rows(leaving.view(), over_gap.view());
        arriving = std::move(leaving);
    }
}

}  // namespace

ExponentialSum kernel_for(const Layout& layout) {
    double shortest = layout.span();
    for (std::size_t strip = 0; strip < layout.count(); ++strip) {
        shortest = std::min(shortest, layout.length(strip));
    }
    return {layout.span(), shortest * layout.mesh.smallest_width()};
}

Chain assemble(const Layout& layout, const ExponentialSum& kernel) {
    Chain chain(layout.count());
    for (std::size_t strip = 0; strip + 1 < chain.size(); ++strip) {
        const double gap = layout.gap_after(strip);
        chain[strip].over_gap_after = passage(kernel, gap, kernel.terms_across(gap));
        chain[strip + 1].over_gap_before = chain[strip].over_gap_after;
    }
    const double seconds = seconds_per_strip(layout.mesh.unknowns());
    detail::parallel_for(chain.size(), seconds, [&](std::size_t strip) {
        Link& link = chain[strip];
        const std::size_t terms = std::max(link.over_gap_before.rows(), link.over_gap_after.rows());
        link.over_strip = passage(kernel, layout.length(strip), terms);
        link.system = assemble_strip(kernel, layout.elements[strip], terms);
    });
    return chain;
}

Chain adjoint(const Chain& chain) {
    Chain result;
    for (const Link& link : chain) {
        const auto swapped = [&](const Parity& functions) {
            const Matrix received(
                functions.receive.view().corner(unknowns_of(link), functions.send.rows()));
            return Parity{.matrix = functions.matrix.adjoint(),
                          .receive = functions.send.adjoint(),
                          .send = received.adjoint()};
        };
        result.push_back({.system = {swapped(link.system[0]), swapped(link.system[1])},
                          .over_gap_before = conjugate(link.over_gap_before),
                          .over_strip = conjugate(link.over_strip),
                          .over_gap_after = conjugate(link.over_gap_after)});
        detail::checkpoint();
    }
    return result;
}

Matrix multiply(const Chain& chain, ConstView columns) {
    Matrix product(columns.rows, columns.columns);
    for (std::size_t strip = 0; strip < chain.size(); ++strip) {
        for (std::size_t odd = 0; odd < 2; ++odd) {
            add_product(rows_of(product.view(), chain, strip, odd), 1.0,
                        chain[strip].system[odd].matrix.view(),
                        rows_of(columns, chain, strip, odd));
        }
    }
    add_one_way(chain, columns, true, product.view());
    add_one_way(chain, columns, false, product.view());
    return product;
}

ChainFactors::Bytes ChainFactors::bytes(const Layout& layout) {
    constexpr double squares_per_stage = 5;
    const ExponentialSum kernel = kernel_for(layout);
    const auto filled_up = [](std::size_t rows) {
        return static_cast<double>(simd::packs_for(rows) * simd::width);
    };
    const double unknowns = filled_up(layout.mesh.unknowns());
    // For each parity: the matrix and its factors, and what it receives.
    double strips = static_cast<double>(layout.count()) * 2 * unknowns *
                    (2 * unknowns + static_cast<double>(kernel.terms()));
    double joins = 0.0;
    for (std::size_t strip = 0; strip + 1 < layout.count(); ++strip) {
        const double terms = filled_up(kernel.terms_across(layout.gap_after(strip)));
        strips += 4 * unknowns * terms;  // what each parity sends, and its response
        joins += squares_per_stage * terms * terms;
    }
    return {.strips = strips * sizeof(Complex), .joins = joins * sizeof(Complex)};
}

ChainFactors::Stage ChainFactors::factor_alone(const Link& link) {
    const std::size_t terms = link.over_strip.rows();
    Stage stage;
    stage.reflection = Matrix(terms, terms);
    stage.transmission = Matrix(terms, terms);
    Matrix scattered(terms, terms);
    for (std::size_t odd = 0; odd < 2; ++odd) {
        const Parity& functions = link.system[odd];
        Matrix shifted = functions.matrix;
        for (std::size_t row = 0; row < shifted.rows(); ++row) {
            shifted.add(row, row,
                        0.5 * diagonal_shift *
                            (link.system[0].matrix(row, row) + link.system[1].matrix(row, row)));
        }
        stage.alone[odd] = algebra::Lu(std::move(shifted));
        stage.response[odd] = Matrix(functions.receive.view().corner(unknowns_of(link), terms));
        stage.alone[odd].solve(stage.response[odd].view());
        set_product(scattered.view(), functions.send.view(), stage.response[odd].view());
        add(stage.reflection.view(), -1.0, scattered.view());
        add(stage.transmission.view(), -mirror[odd], scattered.view());
    }
    for (std::size_t term = 0; term < terms; ++term) {
        stage.transmission.add(term, term, link.over_strip(term));
    }
    return stage;
}

ChainFactors::ChainFactors(Chain chain) : chain_(std::move(chain)), stages_(chain_.size()) {
    detail::parallel_for(chain_.size(), seconds_per_strip(unknowns_of(chain_.front())),
                         [&](std::size_t strip) { stages_[strip] = factor_alone(chain_[strip]); });
    Matrix echo;
    for (std::size_t strip = 0; strip < chain_.size(); ++strip) {
        Stage& stage = stages_[strip];
        const Matrix& over_gap = chain_[strip].over_gap_after;
        const std::size_t left = echo.rows();
        const std::size_t right = over_gap.rows();
        stage.echo = std::move(echo);

        Matrix loop(left, left);
        for (std::size_t term = 0; term < left; ++term) {
            loop.set(term, term, 1.0);
        }
        add_product(loop.view(), -1.0, stage.echo.view(),
                    stage.reflection.view().corner(left, left));
        stage.reverberation = algebra::Lu(std::move(loop));
        stage.returned = Matrix(left, right);
        add_product(stage.returned.view(), 1.0, stage.echo.view(),
                    stage.transmission.view().corner(left, right));
        stage.reverberation.solve(stage.returned.view());

        echo = Matrix(stage.reflection.view().corner(right, right));
        add_product(echo.view(), 1.0, stage.transmission.view().corner(right, left),
                    stage.returned.view());
        for (std::size_t column = 0; column < right; ++column) {
            for (std::size_t row = 0; row < right; ++row) {
                echo.set(row, column,
                         times(echo(row, column), times(over_gap(row), over_gap(column))));
            }
        }
        detail::checkpoint();
    }
}

void ChainFactors::solve(View columns) const {
    // Rightwards: each strip alone, and what reaches it from the left if nothing comes back.
    std::vector<Matrix> from_left(chain_.size() + 1, Matrix(0, columns.columns));
    std::vector<Matrix> to_left(chain_.size());
    for (std::size_t strip = 0; strip < chain_.size(); ++strip) {
        detail::checkpoint();
        const Stage& stage = stages_[strip];
        const std::size_t left = stage.returned.rows();
        const std::size_t right = stage.returned.columns();
        for (std::size_t odd = 0; odd < 2; ++odd) {
            stage.alone[odd].solve(rows_of(columns, chain_, strip, odd));
        }
        to_left[strip] = sent(chain_, strip, columns, false, left);
        add_product(from_left[strip].view(), 1.0, stage.echo.view(), to_left[strip].view());
        stage.reverberation.solve(from_left[strip].view());
        Matrix& onward = from_left[strip + 1] = sent(chain_, strip, columns, true, right);
        add_product(onward.view(), 1.0, stage.transmission.view().corner(right, left),
                    from_left[strip].view());
        scale_rows(onward.view(), chain_[strip].over_gap_after.view());
    }
    // Leftwards: what does come back, and each strip's response to all that reaches it.
    Matrix from_right(0, columns.columns);
    for (std::size_t strip = chain_.size(); strip-- > 0;) {
        const Stage& stage = stages_[strip];
        const std::size_t left = stage.returned.rows();
        const std::size_t right = stage.returned.columns();
        add_product(from_left[strip].view(), 1.0, stage.returned.view(), from_right.view());
        for (std::size_t odd = 0; odd < 2; ++odd) {
            Matrix arriving(stage.response[odd].columns(), columns.columns);
            add(arriving.view(), 1.0, from_left[strip].view());
            add(arriving.view(), mirror[odd], from_right.view());
            add_product(rows_of(columns, chain_, strip, odd), -1.0, stage.response[odd].view(),
                        arriving.view());
        }
        Matrix& leaving = to_left[strip];
        add_product(leaving.view(), 1.0, stage.reflection.view().corner(left, left),
                    from_left[strip].view());
        add_product(leaving.view(), 1.0, stage.transmission.view().corner(left, right),
                    from_right.view());
        scale_rows(leaving.view(), chain_[strip].over_gap_before.view());
        from_right = std::move(leaving);
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
