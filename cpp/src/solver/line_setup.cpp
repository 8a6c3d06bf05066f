#include "solver/line_setup.hpp"

#include <utility>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "solver/scene_checks.hpp"
#include "solver/settings.hpp"
#include "solver/shortfalls.hpp"

namespace screenwave::detail {
namespace {

void check_length(double k, double start, double end, const char* what) {
    if (k * (end - start) < limits::smallest_phase) {
        refuse_length(k, what, exact_text(start), exact_text(end));
    }
}

void check_problem(const Setup& setup) {
    const auto& [strips, boundary, k] = setup.screen;
    const AnyMethod& method = setup.problem.method;
    check_wavenumber(k);
    method.validate();
    phase_rounding(k, setup.phase_distance(), "the span of the geometry");
    for (std::size_t index = 0; index < strips.size(); ++index) {
        check_length(k, strips[index].start, strips[index].end, "interval");
        if (index > 0) {
            check_length(k, strips[index - 1].end, strips[index].start, "space between intervals");
        }
    }
    if (method.get_if<Galerkin>() != nullptr && boundary == Boundary::hard) {
        refuse("Galerkin solves soft screens and apertures in hard walls; for ",
               setup.is_aperture() ? "an aperture in a soft wall" : "a hard screen",
               " use EdgeWaves", setup.walls ? " or Panels" : "");
    }
    if (method.get_if<EdgeWaves>() == nullptr && !setup.is_finite()) {
        refuse(method.name(), " needs finite intervals; for an infinite end use EdgeWaves");
    }
}

}  // namespace

Setup checked_setup(const Geometry& geometry, std::shared_ptr<const Collinear> walls, double k,
                    const AnyMethod& method) {
    const std::vector<Interval>& strips = geometry.intervals();
    const bool soft = (geometry.boundary() == Boundary::soft) == (geometry.kind() == Kind::screen);
    const Interval& first = strips.front();
    const Interval& last = strips.back();
    Setup setup{
        .problem = {.method = method, .k = k},
        .geometry = geometry,
        .walls = std::move(walls),
        .screen = {.strips = strips, .boundary = soft ? Boundary::soft : Boundary::hard, .k = k},
        .extent = {.start = std::isfinite(first.start) ? first.start : first.end,
                   .end = std::isfinite(last.end) ? last.end : last.start}};
    check_problem(setup);
    return setup;
}

void check_source(const Setup& setup, Point position) {
    const AnyMethod& method = setup.problem.method;
    if (method.get_if<Galerkin>() != nullptr) {
        refuse("Galerkin takes plane waves only; for a LineSource use EdgeWaves",
               setup.walls ? " or Panels" : "");
    }
    if (setup.walls) {
        checked_source(setup.walls->plan(), setup.problem.k, position);
    }
    const Point source = setup.to_local(position);
    if (source.y != 0.0) {
        return;
    }
    const auto& strips = setup.screen.strips;
    const auto index = interval_at(strips, source.x);
    const bool on_tip =
        index && (source.x == strips[*index].start || source.x == strips[*index].end);
    if (on_tip || index.has_value() != setup.is_aperture()) {
        refuse("the line source lies on ", setup.is_aperture() ? "the wall" : "a strip", ", at ",
               source.x, " along it; move it a little to the side that you mean");
    }
    if (index && method.get_if<Panels>() != nullptr) {
        refuse("the line source lies in an opening, at ", source.x, " along the wall, which ",
               "Panels cannot take; move it a little to one side, or use EdgeWaves");
    }
}

std::optional<std::size_t> interval_at(const std::vector<Interval>& intervals, double s) {
    const auto found = std::ranges::lower_bound(intervals, s, {}, &Interval::end);
    if (found == intervals.end() || s < found->start) {
        return std::nullopt;
    }
    return found - intervals.begin();
}

}  // namespace screenwave::detail
