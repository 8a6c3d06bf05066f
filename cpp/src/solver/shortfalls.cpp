#include "solver/shortfalls.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "base/message.hpp"

namespace screenwave::detail {

double phase_rounding(double k, double distance, const char* what) {
    const double phase = k * distance;
    if (!(phase <= limits::largest_phase)) {
        refuse("k times ", what, " is ", rough_text(phase), ", and above the limit of ",
               limits::largest_phase, " rounding leaves a phase with no correct digits; ",
               "check the units, or lower k or that distance");
    }
    // Rounding moves a double by at most 2^-53 of itself, and typically by half of that.
    return 0x1p-54 * phase;
}

std::optional<Shortfall> rounding_shortfall(double rounding, double allowed, const char* what) {
    if (rounding <= allowed) {
        return std::nullopt;
    }
    return Shortfall{.error = rounding,
                     .message = message("the error reached is about ", rough_text(rounding),
                                        ", above ", allowed, ": double precision leaves that much ",
                                        "rounding in the phase, k times ", what)};
}

void Rounding::add_placement(double k, double distance, double tol, const char* what) {
    of_placement = phase_rounding(k, distance, what);
    shortfall = rounding_shortfall(of_placement, std::max(tol, notable_rounding), what);
    estimate = shortfall ? of_placement : 0.0;
}

void Rounding::add_solve(double k, double distance, double tol, const char* what) {
    of_solve = phase_rounding(k, distance, what);
    keep_worse(shortfall, rounding_shortfall(of_solve, tol, what));
    estimate = std::max(estimate, of_solve);
}

std::optional<Shortfall> Rounding::at_points(double k, double distance, double tol) const {
    constexpr const char* what = "the distance to a field point";
    return rounding_shortfall(phase_rounding(k, distance, what),
                              std::max({tol, notable_rounding, 4 * of_solve}), what);
}

void add_cause(std::optional<Shortfall>& kept, std::optional<Shortfall> other) {
    if (other && (!kept || other->error > kept->error)) {
        kept.swap(other);
    }
    if (kept && other) {
        kept->message += ". Also, " + other->message;
    }
}

}  // namespace screenwave::detail
