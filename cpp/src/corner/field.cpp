#include "corner/field.hpp"

#include <limits>

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

/// In radians. A point that is closer to a vertex is on it.
constexpr double least_distance = 1e-80;

}  // namespace

Value Diffraction::at(const rays::Spot& spot) {
    const rays::Twin& twin = setting_.twin();
    Value sum{};
    bool is_singular = false;
    for (std::size_t wedge = 0; wedge < setting_.corners.size(); ++wedge) {
        for (const rays::Beam& beam : setting_.network->beams_from(wedge)) {
            if (!beam.covers(twin, spot.at)) {
                continue;
            }
            rays::Path path = beam.path_to(spot.at);
            if (beam.reflections == 0 && twin.wedges()[wedge].vertex == spot.vertex) {
                path.length = {spot.distance};
            }
            const Value wave = along(wedge, path);
            const Complex across = beam.is_mirrored() ? -wave.y : wave.y;
            const auto [x, y] = path.direction;
            sum.add(setting_.carried(path.length, beam.reflections),
                    {.u = wave.u, .x = x * wave.x - y * across, .y = y * wave.x + x * across});
            is_singular =
                is_singular || (setting_.radians(path.length) < least_distance && wave.u != 0.0 &&
                                setting_.corners[wedge].order < 1 - 1e-12);
        }
    }
    if (is_singular) {
        sum.x = sum.y = std::numeric_limits<double>::infinity();
    }
    return sum;
}

Value Diffraction::along(std::size_t wedge, const rays::Path& path) {
    if (table_ != nullptr) {
        if (const auto value = table_->at(wedge, path.departure.angle, path.length.high, points_)) {
            return *value;
        }
    }
    const double length = std::max(setting_.radians(path.length), least_distance);
    integral_.aim(wedge, path.departure, length, length);
    return integral_.at(length);
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
