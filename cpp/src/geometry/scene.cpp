#include <cmath>
#include <screenwave/scene.hpp>
#include <utility>

#include "base/message.hpp"
#include "geometry/plan.hpp"

namespace screenwave {
namespace {

/// The distance along the parts, one after another, at the ends of each segment.
std::vector<Interval> distances_along(const std::vector<Part>& parts) {
    std::vector<Interval> ranges;
    double s = 0.0;
    for (const Part& part : parts) {
        const std::vector<Point>& vertices = part.vertices();
        for (std::size_t n = 1; n < vertices.size(); ++n) {
            ranges.push_back(
                {.start = s, .end = s + detail::distance(vertices[n - 1], vertices[n])});
            s = ranges.back().end;
        }
    }
    return ranges;
}

/// A screen keeps every strip and gap, however narrow, and a scene would not.
void check_resolved(const std::vector<Interval>& strips, const std::vector<Point>& ends) {
    const double least = 2 * detail::snap_distance(detail::largest_coordinate(ends));
    const auto position = [&](std::size_t n) {
        return n % 2 == 0 ? strips[n / 2].start : strips[n / 2].end;
    };
    for (std::size_t n = 1; n < ends.size(); ++n) {
        if (position(n) - position(n - 1) <= least) {
            detail::refuse("the ", n % 2 == 0 ? "gap" : "strip", " from ", position(n - 1), " to ",
                           position(n), " is too narrow for a scene with these coordinates, ",
                           "which needs more than ", detail::rough_text(least),
                           "; leave it out, or move the origin");
        }
    }
}

}  // namespace

Scene::Scene(std::vector<Part> parts, std::optional<Material> ground)
    : parts_(std::move(parts)), ground_(ground) {
    if (parts_.empty() && !ground_) {
        detail::refuse("a scene with no parts and no ground is empty; give at least one part");
    }
    if (ground_ && ground_->is_sheet()) {
        detail::refuse("the ground is opaque, and cannot be a sheet; give it an impedance");
    }
    plan_ = std::make_shared<const detail::Plan>(parts_, distances_along(parts_), ground_);
}

Scene Scene::of_screen(const Geometry& screen) {
    if (screen.kind() != Kind::screen || screen.period()) {
        detail::refuse(screen.period() ? "a grating" : "the wall of an aperture",
                       " runs on for ever, and is no finite screen; use EdgeWaves");
    }
    const std::vector<Interval>& strips = screen.intervals();
    std::vector<Point> ends;
    for (const auto [start, end] : strips) {
        if (!std::isfinite(start) || !std::isfinite(end)) {
            detail::refuse("the strip (", start, ", ", end, ") has an infinite end; give it ",
                           "a finite one, or use EdgeWaves");
        }
        for (const double s : {start, end}) {
            ends.push_back({.x = screen.origin().x + s * screen.axis().x,
                            .y = screen.origin().y + s * screen.axis().y});
        }
    }
    check_resolved(strips, ends);
    Scene scene;
    for (std::size_t n = 0; n < ends.size(); n += 2) {
        scene.parts_.push_back(Part::wall({ends[n], ends[n + 1]}, screen.material()));
    }
    scene.plan_ = std::make_shared<const detail::Plan>(scene.parts_, strips, std::nullopt);
    return scene;
}

bool Scene::is_fluid(Point point) const { return plan_->is_fluid(point); }

const std::vector<std::string>& Scene::doubts() const { return plan_->doubts(); }

const std::shared_ptr<const detail::Plan>& detail::plan_of(const Scene& scene) {
    return scene.plan_;
}

}  // namespace screenwave
