#include "solver/cancellation.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/edge_method.hpp"
#include "base/message.hpp"
#include "base/parallel.hpp"
#include "geometry/plane.hpp"
#include "solver/free_waves.hpp"

namespace screenwave::detail {
namespace {

Shortfall cancellation_shortfall(double error, double allowed, double cancellation) {
    return {.error = error,
            .message =
                message("the error reached is about ", rough_text(error), ", above ", allowed,
                        ": the waves of the superposition cancel to ", rough_text(1 / cancellation),
                        " of their size, and their errors do not")};
}

double golden_fraction(std::size_t n) {
    return std::fmod(std::numbers::phi * static_cast<double>(n + 1), 1.0);
}

/// The sizes of sums, and of their terms.
class Tally {
  public:
    template <class Value>
    void add(const IncidentSum& terms, const Value& value) {
        checkpoint();
        Complex sum = 0.0;
        for (const auto& [weight, wave] : terms) {
            if (const Complex own = scaled(weight, value(wave)); !is_infinite(own)) {
                apart_ += std::abs(own);
                sum += own;
            }
        }
        together_ += std::abs(sum);
    }

    [[nodiscard]] double cancellation() const {
        return apart_ > 0.0 ? apart_ / std::max(together_, least_term_error * apart_) : 1.0;
    }

  private:
    double apart_ = 0.0;
    double together_ = 0.0;
};

}  // namespace

double incident_cancellation(const Layout& layout, double k, const IncidentSum& terms) {
    if (terms.size() < 2 || layout.segments.empty()) {
        return 1.0;
    }
    constexpr std::size_t samples = 64;
    Tally tally;
    for (std::size_t n = 0; n < samples; ++n) {
        const Segment& segment = layout.segments[n * layout.segments.size() / samples];
        const Point on = Chord(layout.vertices[segment.start], layout.vertices[segment.end])
                             .at(golden_fraction(n));
        // A sum that vanishes on a wall may still have a slope there.
        const double step = n % 2 == 0 ? 0.0 : std::min(1 / k, segment.length);
        const Point point{.x = on.x + step * segment.normal().x,
                          .y = on.y + step * segment.normal().y};
        tally.add(terms, [&](const Incident& wave) { return free_wave(wave, k, point, false).u; });
    }
    return tally.cancellation();
}

double incident_cancellation(const Screen& screen, const IncidentSum& terms) {
    constexpr std::size_t samples = 32;
    Tally tally;
    for (std::size_t n = 0; n < samples && terms.size() > 1; ++n) {
        const std::size_t strip = n * screen.strips.size() / samples;
        const auto [start, end] = screen.strips[strip];
        const double fraction = golden_fraction(n);
        const Point point{.x = std::isinf(start) ? end - fraction / screen.k
                               : std::isinf(end) ? start + fraction / screen.k
                                                 : start + fraction * (end - start),
                          .y = 0.0};
        for (const bool even : {true, false}) {
            if (!Parity(screen.material(strip), even).is_absent()) {
                tally.add(terms, [&](const Incident& wave) {
                    const Sample sample = free_wave(wave, screen.k, point, !even);
                    return even ? sample.u : sample.du_dy / screen.k;
                });
            }
        }
    }
    return tally.cancellation();
}

void magnify(Rounding& rounding, double cancellation, const IncidentSum& terms, double tol) {
    if (cancellation <= slight_cancellation) {
        return;
    }
    double error = cancellation * std::max(rounding.of_solve, least_term_error);
    // Only plane waves have a phase that is measured from the origin.
    if (const double placement = cancellation * rounding.of_placement;
        has_plane_wave(terms) && placement > std::max(tol, notable_rounding)) {
        error = std::max(error, placement);
    }
    rounding.estimate = std::max(rounding.estimate, error);
    if (error > tol) {
        add_cause(rounding.shortfall, cancellation_shortfall(error, tol, cancellation));
    }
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
