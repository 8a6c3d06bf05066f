#include "solver/checks.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "base/message.hpp"

namespace screenwave {
namespace {

using detail::refuse;
namespace limits = detail::limits;

void check_settings(const Galerkin& method) {
    if (method.degree < 0 || method.degree > limits::galerkin_degree) {
        refuse("degree must be from 0 to ", limits::galerkin_degree, ", not ", method.degree,
               method.degree < 0 ? "" : "; for more digits use EdgeWaves");
    }
    if (method.layers && (*method.layers < 1 || *method.layers > limits::galerkin_layers)) {
        refuse("layers must be from 1 to ", limits::galerkin_layers, ", not ", *method.layers);
    }
    if (!(method.grading > 0.0) || method.grading >= 1.0) {
        refuse("grading must lie strictly between 0 and 1, not ", method.grading);
    }
    if (!(method.alpha >= 0.0) || method.alpha > 1.0) {
        refuse("alpha must be from 0 to 1, not ", method.alpha);
    }
}

void check_settings(const EdgeWaves& method) {
    if (!(method.tol > 0.0) || method.tol >= 1.0) {
        refuse("tol must lie strictly between 0 and 1, not ", method.tol);
    }
}

void check_length(double k, double start, double end, const char* what) {
    if (k * (end - start) < limits::smallest_phase) {
        refuse("k = ", k, " is too small for the ", what, " from ", start, " to ", end,
               ": k times a length must be at least ", limits::smallest_phase,
               "; check the units, or leave that ", what, " out");
    }
}

}  // namespace

void validate(const Method& method) {
    std::visit([](const auto& settings) { check_settings(settings); }, method);
}

namespace detail {

void check_problem(const Setup& setup) {
    const auto& [strips, boundary, k] = setup.screen;
    if (!(k > 0.0) || !std::isfinite(k)) {
        refuse("k must be positive and finite, not ", k);
    }
    validate(setup.method);
    phase_rounding(k, setup.phase_distance(), "the span of the geometry");
    for (std::size_t index = 0; index < strips.size(); ++index) {
        check_length(k, strips[index].start, strips[index].end, "interval");
        if (index > 0) {
            check_length(k, strips[index - 1].end, strips[index].start, "space between intervals");
        }
    }
    if (std::holds_alternative<Galerkin>(setup.method)) {
        if (boundary == Boundary::hard) {
            refuse("Galerkin solves soft screens and apertures in hard walls; for ",
                   setup.is_aperture() ? "an aperture in a soft wall" : "a hard screen",
                   " use EdgeWaves");
        }
        if (!setup.is_finite()) {
            refuse("Galerkin needs finite intervals; for an infinite end use EdgeWaves");
        }
    }
}

void check_wave(const Setup& setup, const Incident& wave) {
    const auto* source = std::get_if<Point>(&wave);
    if (source == nullptr) {
        return;
    }
    if (std::holds_alternative<Galerkin>(setup.method)) {
        refuse("Galerkin takes plane waves only; for a LineSource use EdgeWaves");
    }
    if (source->y != 0.0) {
        return;
    }
    const auto& strips = setup.screen.strips;
    const auto index = interval_at(strips, source->x);
    const bool on_tip =
        index && (source->x == strips[*index].start || source->x == strips[*index].end);
    if (on_tip || index.has_value() != setup.is_aperture()) {
        refuse("the line source lies on ", setup.is_aperture() ? "the wall" : "a strip", ", at ",
               source->x, " along it; move it a little to the side that you mean");
    }
}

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

double tolerance(const Method& method) {
    const auto* edge_waves = std::get_if<EdgeWaves>(&method);
    return edge_waves != nullptr ? edge_waves->tol : notable_rounding;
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

std::optional<std::size_t> interval_at(const std::vector<Interval>& intervals, double s) {
    const auto found = std::ranges::lower_bound(intervals, s, {}, &Interval::end);
    if (found == intervals.end() || s < found->start) {
        return std::nullopt;
    }
    return found - intervals.begin();
}

}  // namespace detail
}  // namespace screenwave
