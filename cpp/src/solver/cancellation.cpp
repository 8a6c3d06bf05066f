#include "solver/cancellation.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/message.hpp"
#include "base/parallel.hpp"
#include "geometry/plane.hpp"
#include "solver/shortfalls.hpp"
#include "special/hankel.hpp"

namespace screenwave::detail {
namespace {

Complex free_wave(const Incident& wave, double k, Point point) {
    if (const auto* direction = std::get_if<Direction>(&wave)) {
        return std::polar(1.0, k * (direction->x * point.x + direction->y * point.y));
    }
    const double phase = k * distance(std::get<Point>(wave), point);
    return phase > 0.0 ? Complex(0.0, 0.25) * hankel0(phase) : 0.0;
}

}  // namespace

double incident_cancellation(const Layout& layout, double k, const IncidentSum& terms) {
    if (terms.size() < 2 || layout.segments.empty()) {
        return 1.0;
    }
    constexpr std::size_t samples = 64;
    double apart = 0.0;
    double together = 0.0;
    for (std::size_t n = 0; n < samples; ++n) {
        checkpoint();
        const Segment& segment = layout.segments[n * layout.segments.size() / samples];
        const double fraction = std::fmod(std::numbers::phi * static_cast<double>(n + 1), 1.0);
        const Point on =
            Chord(layout.vertices[segment.start], layout.vertices[segment.end]).at(fraction);
        // A sum that vanishes on a wall may still have a slope there.
        const double step = n % 2 == 0 ? 0.0 : std::min(1 / k, segment.length);
        const Point point{.x = on.x + step * segment.normal().x,
                          .y = on.y + step * segment.normal().y};
        Complex sum = 0.0;
        for (const auto& [weight, wave] : terms) {
            const Complex value = weight * free_wave(wave, k, point);
            apart += std::abs(value);
            sum += value;
        }
        together += std::abs(sum);
    }
    return apart > 0.0 ? apart / std::max(together, least_term_error * apart) : 1.0;
}

Shortfall cancellation_shortfall(double error, double allowed, double cancellation) {
    return {.error = error,
            .message =
                message("the error reached is about ", rough_text(error), ", above ", allowed,
                        ": the waves of the superposition cancel to ", rough_text(1 / cancellation),
                        " of their size, and their errors do not")};
}

std::optional<Shortfall> cancellation_at_points(double cancellation, double k, double distance,
                                                double tol, const std::optional<Shortfall>& known) {
    if (cancellation <= slight_cancellation) {
        return std::nullopt;
    }
    const double error =
        cancellation * phase_rounding(k, distance, "the distance to a field point");
    const double allowed = std::max({tol, notable_rounding, known ? 4 * known->error : 0.0});
    return error > allowed ? std::optional(cancellation_shortfall(error, allowed, cancellation))
                           : std::nullopt;
}

}  // namespace screenwave::detail
