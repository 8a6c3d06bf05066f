#include "corner/lighting.hpp"

#include <limits>
#include <utility>

#include "base/parallel.hpp"
#include "geometry/plane.hpp"
#include "special/hankel_pack.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

/// Its own reflection cancels such a wave.
bool is_on_soft_ground(const Setting& setting, const detail::Incident& wave) {
    return setting.twin().layout().ground && setting.network->reflection() < 0.0 &&
           std::visit([](const auto& along) { return along.y == 0.0; }, wave);
}

/// A wave runs past thin hard walls that lie along all its rays, and those of its reflection.
bool is_unseen(const Setting& setting, const detail::Incident& wave) {
    const detail::Layout& layout = setting.twin().layout();
    const auto* source = std::get_if<Point>(&wave);
    return std::ranges::all_of(layout.segments, [&](const detail::Segment& wall) {
        if (wall.backing != detail::Backing::fluid || wall.is_endless() ||
            wall.left == Boundary::soft || (layout.ground && wall.tangent.x != 0.0)) {
            return false;
        }
        if (source != nullptr) {
            const detail::Chord chord(layout.vertices[wall.start], layout.vertices[wall.end]);
            return std::abs(chord.across(*source)) <= thickness(layout, wall);
        }
        const auto [x, y] = std::get<Direction>(wave);
        return std::abs(x * wall.tangent.y - y * wall.tangent.x) <= detail::grazing;
    });
}

}  // namespace

Lighting::Lighting(std::shared_ptr<const Setting> setting, const detail::IncidentSum& terms)
    : setting_(std::move(setting)) {
    const rays::Twin& twin = setting_->twin();
    double largest = std::numeric_limits<double>::min();
    for (const detail::IncidentTerm& term : terms) {
        largest = std::max(largest, std::abs(term.weight));
    }
    strength_ = std::ldexp(1.0, std::ilogb(largest));
    for (const auto& [weight, wave] : terms) {
        if (weight == 0.0 || is_on_soft_ground(*setting_, wave)) {
            continue;
        }
        rays::Fan fan = setting_->network->trace(wave);
        std::vector bare{fan.beams.front()};
        if (const auto* source = std::get_if<Point>(&wave)) {
            bare[0].apex = twin.scaled(*source);
        }
        if (twin.layout().ground) {
            bare.push_back({.apex = conjugate(bare[0].apex),
                            .axis = conjugate(bare[0].axis),
                            .is_plane = bare[0].is_plane,
                            .reflections = 1});
        }
        (is_unseen(*setting_, wave) ? unseen_ : lights_)
            .push_back({.weight = weight / strength_,
                        .wave = wave,
                        .fan = std::move(fan),
                        .bare = std::move(bare)});
    }
}

int Lighting::halvings() const {
    double finest = setting_->scale;
    for (const Light& light : lights_) {
        for (const rays::Arrival& arrival : light.fan.arrivals) {
            const double own =
                light.is_plane() ? finest : scale_for(setting_->radians(arrival.length));
            if (2 * own > finest) {
                continue;
            }
            const rays::Wedge& wedge = setting_->twin().wedges()[arrival.wedge];
            for (const std::size_t leg : setting_->network->legs_from(arrival.wedge)) {
                const rays::Bearing& departure = setting_->network->legs()[leg].departure;
                finest = std::min(finest, scale_beside(own, offsets_of(wedge, departure, arrival)));
            }
        }
        detail::checkpoint();
    }
    return static_cast<int>(std::lround(std::log2(setting_->scale / finest)));
}

double Lighting::reach() const {
    double longest = setting_->k * setting_->twin().span();
    for (const Light& light : lights_) {
        if (!light.is_plane()) {
            longest = std::max(longest, setting_->radians(length_of(light.bare.front().apex)));
        }
    }
    return longest;
}

double Lighting::bytes() const {
    std::size_t bytes = 0;
    for (const Light& light : lights_) {
        bytes += sizeof(Light) +
                 (light.fan.beams.capacity() + light.bare.capacity()) * sizeof(rays::Beam) +
                 light.fan.arrivals.capacity() * sizeof(rays::Arrival);
    }
    return static_cast<double>(bytes);
}

Value Lighting::wave_at(const rays::Beam& beam, const rays::Vec& point) const {
    const rays::Path path = beam.path_to(point);
    Complex u = setting_->carried(path.length, beam.reflections);
    Complex slope = Complex(0, 1) * u;
    if (!beam.is_plane) {
        if (path.length.high == 0.0) {
            constexpr double infinite = std::numeric_limits<double>::infinity();
            return {.u = infinite, .x = infinite, .y = infinite};
        }
        const auto [order0, order1] =
            special::hankel_envelopes<true>(simd::broadcast(setting_->radians(path.length)));
        u = slope / 4.0 * order0[0];
        slope *= -order1[0] / 4.0;
    }
    return {.u = u, .x = slope * path.direction.x, .y = slope * path.direction.y};
}

Value Lighting::incident(Point point) const {
    const rays::Vec at = setting_->twin().scaled(point);
    Value sum{};
    for (const std::vector<Light>* some : {&lights_, &unseen_}) {
        for (const Light& light : *some) {
            for (const rays::Beam& beam : light.bare) {
                const Value wave = wave_at(beam, at);
                if (std::isinf(wave.u.real())) {
                    return wave;
                }
                sum.add(light.weight, wave);
            }
        }
    }
    return sum;
}

double Lighting::amplitude(std::size_t wedge, double radius) const {
    const rays::Vec& corner =
        setting_->twin().vertices()[setting_->twin().wedges()[wedge].vertex].at;
    double sum = 0.0;
    for (const Light& light : lights_) {
        double size = 1.0;
        if (!light.is_plane()) {
            const double length =
                radius + setting_->radians(length_of(corner - light.bare.front().apex));
            size =
                std::abs(special::hankel_envelopes<false>(simd::broadcast(length)).order0[0]) / 4;
        }
        sum += size * std::abs(light.weight);
    }
    return sum;
}

template <class Reaches, class Add>
void Lighting::for_each_change(const Light& light, const Reaches& reaches, const Add& add) const {
    const std::vector<rays::Face>& faces = setting_->twin().faces();
    std::array<bool, 2> is_lit{};
    for (const rays::Beam& beam : light.fan.beams) {
        if (!reaches(beam)) {
            continue;
        }
        const bool is_bare = beam.reflections == 0 ||
                             (beam.reflections == 1 && faces[beam.entry].segment == rays::none);
        // The twin's ground has kinks, so two of its reflections may overlap.
        if (!is_bare || std::exchange(is_lit[beam.is_mirrored() ? 1 : 0], true)) {
            add(beam, light.weight, false);
        }
    }
    for (std::size_t n = 0; n < light.bare.size(); ++n) {
        if (!is_lit[n]) {
            add(light.bare[n], -light.weight, true);
        }
    }
}

Value Lighting::scattered(Point point, const rays::Vec& at) const {
    const rays::Twin& twin = setting_->twin();
    Value sum{};
    for (const Light& light : lights_) {
        // A line source's own place is on the sides of all its beams, and in none.
        const auto [x, y] = rough_difference(at, light.fan.beams.front().apex);
        const double aside = 0x1p-84 * (1 + std::abs(at.x.high) + std::abs(at.y.high));
        const bool is_at_source = !light.is_plane() && std::abs(x) + std::abs(y) < aside / 8;
        const rays::Vec seen = is_at_source ? at + rays::Vec{{0.3 * aside}, {aside}} : at;
        for_each_change(
            light, [&](const rays::Beam& beam) { return beam.covers(twin, seen); },
            [&](const rays::Beam& beam, Complex weight, bool is_bare) {
                sum.add(weight, wave_at(beam, is_bare ? twin.scaled(point) : at));
            });
    }
    return sum;
}

Value Lighting::total(const rays::Vec& at) const {
    Value sum{};
    for (const Light& light : lights_) {
        for (const rays::Beam& beam : light.fan.beams) {
            if (beam.covers(setting_->twin(), at)) {
                sum.add(light.weight, wave_at(beam, at));
            }
        }
    }
    return sum;
}

Complex Lighting::far_field(const rays::Vec& direction) const {
    Complex sum;
    for (const Light& light : lights_) {
        if (!light.is_plane()) {
            for_each_change(
                light, [&](const rays::Beam& beam) { return beam.escapes_towards(direction); },
                [&](const rays::Beam& beam, Complex weight, bool) {
                    sum += weight * far_factor(*setting_, beam, direction);
                });
        }
    }
    return sum;
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
