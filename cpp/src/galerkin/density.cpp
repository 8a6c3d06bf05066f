#include "galerkin/density.hpp"

#include <algorithm>

#include "galerkin/strip.hpp"
#include "special/legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

const Element& element_at(std::span<const Element> elements, double t) {
    return *std::partition_point(elements.begin(), elements.end() - 1,
                                 [&](const Element& element) { return element.end <= t; });
}

}  // namespace

Density::Density(std::shared_ptr<const Layout> layout, Direction wave, Matrix solved)
    : layout_(std::move(layout)),
      wave_(wave),
      edge_unknowns_(layout_->mesh.unknowns()),
      series_(solved.rows()) {
    mix_edges(solved.view(), edge_unknowns_);
    for (std::size_t edge = 0; edge < 2 * layout_->count(); ++edge) {
        for (const Element& element : layout_->elements[edge / 2]) {
            for (std::size_t n = 0; n < element.terms; ++n) {
                const std::size_t row = edge * edge_unknowns_ + element.first + n;
                series_[row] = solved(row) / element.width();
            }
        }
    }
}

Complex Density::amplitude(std::size_t strip, std::size_t edge, double t) const {
    const Element& element = element_at(layout_->elements[strip], t);
    const Complex* coefficients = series(strip, edge) + element.first;
    Complex value = 0.0;
    special::for_each_legendre(
        2 * (t - element.centre()) / element.width(), element.terms,
        [&](std::size_t n, double polynomial) { value += coefficients[n] * polynomial; });
    return value;
}

Matrix Density::expanded_on(const Layout& finer) const {
    const std::size_t unknowns = finer.mesh.unknowns();
    Matrix column(finer.unknowns(), 1);
    std::array<double, most_terms * most_terms> table{};
    for (std::size_t strip = 0; strip < finer.count(); ++strip) {
        for (const Element& part : finer.elements[strip]) {
            const Element& whole = element_at(layout_->elements[strip], part.centre());
            special::restrict_legendre(2 * (part.centre() - whole.centre()) / whole.width(),
                                       part.width() / whole.width(), whole.terms, table.data());
            for (std::size_t edge = 0; edge < 2; ++edge) {
                const Complex* coefficients = series(strip, edge) + whole.first;
                for (std::size_t n = 0; n < whole.terms; ++n) {
                    for (std::size_t m = 0; m <= n; ++m) {
                        column.add((2 * strip + edge) * unknowns + part.first + m, 0,
                                   coefficients[n] * (part.width() * table[n * whole.terms + m]));
                    }
                }
            }
        }
    }
    mix_edges(column.view(), unknowns);
    return column;
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
