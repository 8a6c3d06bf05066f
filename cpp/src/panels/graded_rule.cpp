#include "panels/graded_rule.hpp"

#include "quadrature/gauss_legendre.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

constexpr double grading = 0.2;
/// Just inside the ellipse that this grading leaves round a cell.
constexpr double narrowest_ellipse = 1.45;

double nodes_in_cell(const Integrand& integrand, double low, double high, double ellipse,
                     double decay) {
    // A polynomial of degree n is a cosine of n times this angle.
    double phase = 0.0;
    double degree = 0.0;
    for (const PolynomialSpan& span : integrand.polynomials) {
        const auto angle = [&](double x) {
            const double share = (x - span.start) / (span.end - span.start);
            return 2 * std::asin(std::sqrt(std::clamp(share, 0.0, 1.0)));
        };
        if (span.start != span.end && angle(low) != angle(high)) {
            const auto n = static_cast<double>(span.degree);
            phase = std::max(phase, n * std::abs(angle(high) - angle(low)));
            degree = std::max(degree, n);
        }
    }
    const double half = (high - low) / 2 * integrand.rate;
    return 1 + std::min(Resolution(half + 0.6 * phase, decay).terms(ellipse),
                        Resolution(half, decay).terms(ellipse) + degree) /
                   2;
}

void add_cell(const Integrand& integrand, double low, double high, Nodes& nodes) {
    const double width = high - low;
    double ellipse = unbounded;
    Local nearest{};
    for (const Local point : integrand.singularities) {
        if (const double own = ellipse_through(point.along - low, point.across, width);
            own < ellipse) {
            ellipse = own;
            nearest = point;
        }
    }
    // A cell that is small because a singularity is beside it, not on it, holds no less for that.
    const double extent = std::abs(nearest.across) > 0.0 ? integrand.scale : width;
    const double decay =
        integrand.decay + integrand.power * std::log(std::min(1.0, extent / integrand.scale));
    constexpr double finest = 1e-14;
    const bool is_last = decay < 1.0 || width < finest * integrand.length;
    const double count = nodes_in_cell(integrand, low, high, is_last ? unbounded : ellipse, decay);
    if (is_last || (ellipse > narrowest_ellipse && count <= rule_sizes.back())) {
        const detail::Rule& gauss = detail::gauss_legendre(rule_sizes[rule_index(count)]);
        for (std::size_t n = 0; n < gauss.nodes.size(); ++n) {
            nodes.positions.push_back(low + width / 2 * (1 + gauss.nodes[n]));
            nodes.weights.push_back(width / 2 * gauss.weights[n]);
        }
        return;
    }
    const double margin = std::min(nearest.along - low, high - nearest.along);
    double cut = nearest.along - low < width / 2 ? low + grading * width : high - grading * width;
    if (ellipse > narrowest_ellipse) {
        cut = low + width / 2;
    } else if (margin > grading * width / 2) {
        cut = nearest.along;
    }
    add_cell(integrand, low, cut, nodes);
    add_cell(integrand, cut, high, nodes);
}

}  // namespace

Nodes graded_rule(const Integrand& integrand) {
    Nodes nodes;
    add_cell(integrand, 0.0, integrand.length, nodes);
    return nodes;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
