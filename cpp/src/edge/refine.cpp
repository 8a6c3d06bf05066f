#include "edge/refine.hpp"

#include <numbers>

#include "base/message.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

double incident_amplitude(const detail::IncidentSum& terms, double k, Point point) {
    double total = 0.0;
    for (const auto& [weight, wave] : terms) {
        double square = std::norm(weight);
        if (const auto* source = std::get_if<Point>(&wave)) {
            const double distance = k * std::hypot(point.x - source->x, point.y - source->y);
            square /= 8 * std::numbers::pi * (1.0 + distance);
        }
        total += std::sqrt(square);
    }
    return total;
}

/// Near a tip the field is about its strength times sqrt(r).
double tip_difference(const Response& coarse, const Response& fine,
                      const detail::IncidentSum& terms) {
    const Edges& edges = *fine.edges;
    double worst = 0.0;
    for (std::size_t edge = 0; edge < edges.positions.size(); ++edge) {
        const double amplitude =
            incident_amplitude(terms, edges.k, {.x = edges.positions[edge], .y = 0.0});
        const Complex difference = fine.tip_strength(edge) - coarse.tip_strength(edge);
        if (difference != 0.0) {
            worst = larger(worst, std::norm(difference / amplitude) * edges.tip_scale(edge));
        }
    }
    return std::sqrt(worst);
}

Shortfall describe_shortfall(const Systems& systems, double error) {
    const double tolerance = systems.tolerance();
    const Edges& edges = systems.edges(systems.parts() - 1);
    const char* cause = "rounding errors grow in this problem, and finer modes do not help";
    if (tolerance < detail::limits::tightest_tolerance) {
        cause = "double precision cannot give that many digits";
    } else if (systems.is_reactive()) {
        cause =
            "a surface wave with next to no loss resonates on the strips, or they scatter very "
            "little, and either magnifies rounding";
    } else if (edges.is_periodic()) {
        cause = systems.span() < 1e-2 ? "a period so far below the wavelength magnifies rounding"
                                      : cause;
    } else if (!systems.is_perfect()) {
        cause = "the edges' waves cancel in rounding, as they do where very little is scattered";
    } else if (!edges.soft) {
        cause =
            "hard strips and openings in a soft wall scatter so little when they are far below a "
            "wavelength, or lit nearly along their line, that their edges' waves cancel in "
            "rounding";
    }
    return {.error = error,
            .message = detail::message("the error reached is about ", detail::rough_text(error),
                                       ", which does not meet tol = ", tolerance, ": ", cause)};
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
