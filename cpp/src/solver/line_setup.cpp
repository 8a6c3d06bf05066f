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

std::vector<Interval> wall_round(const std::vector<Interval>& openings) {
    std::vector<Interval> wall;
    double reached = -infinity;
    for (const auto [start, end] : openings) {
        if (start > reached) {
            wall.push_back({.start = reached, .end = start});
        }
        reached = end;
    }
    if (reached < infinity) {
        wall.push_back({.start = reached, .end = infinity});
    }
    return wall;
}

Screen screen_of(const Geometry& geometry, const Collinear* walls, double k) {
    const bool is_screen = geometry.kind() == Kind::screen;
    const std::optional<Boundary> perfect = geometry.material().perfect();
    Screen screen{
        .strips = geometry.intervals(),
        .boundary = (perfect == Boundary::soft) == is_screen ? Boundary::soft : Boundary::hard,
        .k = k,
        .period = geometry.period().value_or(0.0)};
    if (walls != nullptr && !walls->materials().empty()) {
        screen.materials = walls->materials();
    } else if (!perfect) {
        screen.materials = {geometry.material()};
        screen.is_wall = !is_screen;
    }
    if (screen.is_wall) {
        screen.strips = wall_round(geometry.intervals());
    }
    return screen;
}

void check_problem(const Setup& setup) {
    const std::vector<Interval>& strips = setup.geometry.intervals();
    const double k = setup.screen.k;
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
    if (setup.is_grating()) {
        check_length(k, strips.back().end, strips.front().start + setup.screen.period,
                     "space between intervals");
        if (method.get_if<EdgeWaves>() == nullptr) {
            refuse(method.name(), " needs finitely many strips; for a grating use EdgeWaves");
        }
    }
    if (method.get_if<Galerkin>() != nullptr && !setup.is_perfect()) {
        refuse("Galerkin solves soft screens and apertures in hard walls; for other materials use ",
               "EdgeWaves");
    }
    if (method.get_if<Galerkin>() != nullptr && setup.screen.boundary == Boundary::hard) {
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
    const Interval& first = strips.front();
    const Interval& last = strips.back();
    Screen screen = screen_of(geometry, walls.get(), k);
    Setup setup{.problem = {.method = method, .k = k},
                .geometry = geometry,
                .walls = std::move(walls),
                .screen = std::move(screen),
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
    if (setup.is_grating()) {
        refuse("a grating takes plane waves only; for a LineSource use a long Screen.grating");
    }
    if (setup.walls) {
        checked_source(setup.walls->plan(), setup.problem.k, position);
    }
    const Point source = setup.to_local(position);
    if (source.y != 0.0) {
        return;
    }
    const auto& strips = setup.geometry.intervals();
    const auto index = interval_at(strips, source.x);
    const bool on_tip =
        index && (source.x == strips[*index].start || source.x == strips[*index].end);
    if (on_tip || index.has_value() != setup.is_aperture()) {
        refuse("the line source lies on ", setup.is_aperture() ? "the wall" : "a strip", ", at ",
               source.x, " along it; move it a little to the side that you mean");
    }
}

Surroundings surroundings_of(const Setup& setup) {
    if (setup.is_grating()) {
        refuse("a grating takes plane waves only; for a GaussianBeam use a Screen.grating that is ",
               "longer than the beam is wide");
    }
    const Frame frame = setup.frame();
    const std::vector<Interval>& intervals = setup.geometry.intervals();
    Surroundings around{.line = frame};
    for (const auto [start, end] : intervals) {
        around.segments.push_back({frame.along(std::isfinite(start) ? start : end),
                                   frame.along(std::isfinite(end) ? end : start)});
    }
    if (setup.is_aperture() || std::isinf(intervals.front().start)) {
        around.barriers.push_back(frame.axis);
    }
    if (setup.is_aperture() || std::isinf(intervals.back().end)) {
        around.barriers.push_back({.x = -frame.axis.x, .y = -frame.axis.y});
    }
    around.is_endless = !setup.is_finite();
    if (setup.by_babinet() && setup.is_finite()) {
        around.mirror = setup.geometry.boundary() == Boundary::hard ? 1.0 : -1.0;
    }
    for (const Material& material : setup.screen.materials) {
        around.admit(material);
    }
    return around;
}

std::optional<std::size_t> interval_at(const std::vector<Interval>& intervals, double s) {
    const auto found = std::ranges::lower_bound(intervals, s, {}, &Interval::end);
    if (found == intervals.end() || s < found->start) {
        return std::nullopt;
    }
    return found - intervals.begin();
}

}  // namespace screenwave::detail
