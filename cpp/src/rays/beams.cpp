#include "rays/beams.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/limits.hpp"
#include "base/parallel.hpp"

namespace screenwave::detail::rays {
namespace {

using std::numbers::pi;

bool is_left(const Vec& base, const Vec& along, const Vertex& vertex) {
    return vertex.is_infinite ? turns_left(along, vertex.at) : is_left(base, along, vertex.at);
}

/// The direction of the beam's ray through a vertex.
Vec direction_to(const Beam& beam, const Vertex& vertex) {
    return beam.is_plane ? beam.axis : vertex.is_infinite ? vertex.at : vertex.at - beam.apex;
}

/// A vertex on a side of the beam counts as outside it.
bool is_past_right(const Beam& beam, std::size_t index, const Vertex& vertex) {
    if (index == beam.right.pivot || index == beam.left.pivot) {
        return index == beam.left.pivot;
    }
    return beam.right.is_open ? !vertex.is_infinite || turns_left(beam.axis, vertex.at)
                              : is_left(beam.right.base, beam.right.direction, vertex);
}

bool is_short_of_left(const Beam& beam, std::size_t index, const Vertex& vertex) {
    if (index == beam.right.pivot || index == beam.left.pivot) {
        return index == beam.right.pivot;
    }
    return beam.left.is_open ? !vertex.is_infinite || !turns_left(beam.axis, vertex.at)
                             : !is_left(beam.left.base, beam.left.direction, vertex);
}

/// 1 if all of `face` is on the fluid side of the line of `other`, -1 if none is, and else 0.
int side_of(const Twin& twin, const Face& face, const Face& other) {
    int sum = 0;
    for (const std::size_t vertex : {face.start, face.end}) {
        if (vertex != other.start && vertex != other.end) {
            sum += is_left(other.base, other.along, twin.vertices()[vertex]) ? 1 : -1;
        }
    }
    return std::clamp(sum, -1, 1);
}

/// For two faces that one ray would meet: `face` from its fluid side, and `other` from that side if
/// `facing` is 1, or from behind if it is -1. Faces never cross, so one is on one side of the
/// other.
bool is_nearer(const Twin& twin, const Face& face, const Face& other, int facing) {
    const int side = side_of(twin, face, other);
    return side != 0 ? side == facing : side_of(twin, other, face) < 0;
}

Beam reflected(const Beam& beam, const Face& face) {
    const Vec twice = face.along * face.along;
    const auto image = [&](const Vec& point) {
        return face.base + twice * conjugate(point - face.base);
    };
    const auto side = [&](const Ray& ray) {
        const bool stays = ray.pivot == face.start || ray.pivot == face.end;
        return Ray{.base = image(ray.base),
                   .direction = twice * conjugate(ray.direction),
                   .pivot = stays ? ray.pivot : none,
                   .is_open = ray.is_open};
    };
    return {.apex = image(beam.apex),
            .axis = twice * conjugate(beam.axis),
            .is_plane = beam.is_plane,
            .middle = beam.middle,
            .right = side(beam.left),
            .left = side(beam.right),
            .entry = beam.exit,
            .reflections = beam.reflections + 1};
}

/// Beams that fill the angle from one ray to another. Those between are along no likely line.
std::vector<Beam> sectors(const Ray& first, const Ray& last, const Vec& apex, double opening) {
    const auto count = static_cast<std::size_t>(opening / 3) + 1;
    std::vector<Beam> beams;
    Ray right = first;
    double start = 0.0;
    for (std::size_t n = 1; n <= count; ++n) {
        const double end =
            n == count ? opening
                       : opening * (static_cast<double>(n) - 0.0123) / static_cast<double>(count);
        const Vec turn = bearing_at(end).turn;
        const Ray left = n == count ? last : Ray{.base = apex, .direction = first.direction * turn};
        beams.push_back({.apex = apex,
                         .axis = first.direction,
                         .middle = (start + end) / 2,
                         .right = std::exchange(right, left),
                         .left = left});
        start = end;
    }
    return beams;
}

std::vector<std::size_t> busiest_faces(const std::vector<Beam>& beams) {
    std::map<std::size_t, int> counts;
    for (const Beam& beam : beams) {
        if (2 * beam.reflections > limits::reflections) {
            ++counts[beam.entry];
        }
    }
    std::vector<std::size_t> faces;
    faces.reserve(counts.size());
    for (const auto& entry : counts) {
        faces.push_back(entry.first);
    }
    std::ranges::sort(faces, {}, [&](std::size_t face) { return std::pair(-counts[face], face); });
    const int most = counts[faces.front()];
    std::erase_if(faces, [&](std::size_t face) { return 4 * counts[face] < most; });
    return faces;
}

}  // namespace

bool Beam::covers(const Twin& twin, const Vec& point) const {
    const auto is_before = [&](std::size_t face) {
        return face == none || is_left(twin.faces()[face].base, twin.faces()[face].along, point);
    };
    return (right.is_open || is_left(right.base, right.direction, point)) &&
           (left.is_open || !is_left(left.base, left.direction, point)) && is_before(entry) &&
           is_before(exit);
}

bool Beam::escapes_towards(const Vec& direction) const {
    return exit == none && turns_left(right.direction, direction) &&
           !turns_left(left.direction, direction);
}

Bearing Beam::departure_towards(const Vec& direction) const {
    const Vec turn = direction * conjugate(axis);
    return bearing_of(is_mirrored() ? conjugate(turn) : turn, middle);
}

Path Beam::path_to(const Vec& point) const {
    const Vec offset = point - apex;
    if (is_plane) {
        return {.length = dot(axis, offset), .departure = {}, .direction = axis.rough()};
    }
    const Wide length = length_of(offset);
    return {.length = length,
            .departure = departure_towards(offset),
            .direction = {.x = offset.x.high / length.high, .y = offset.y.high / length.high}};
}

Fan Tracer::from_wedge(std::size_t index) {
    const Wedge& wedge = twin_.wedges()[index];
    const Face& first = twin_.faces()[wedge.first];
    const Face& last = twin_.faces()[wedge.last];
    const Vec& apex = twin_.vertices()[wedge.vertex].at;
    Fan fan = trace(sectors({.base = apex, .direction = first.along, .pivot = first.end},
                            {.base = apex, .direction = -last.along, .pivot = last.start}, apex,
                            wedge.opening.angle),
                    wedge.vertex);
    const Bearing zero{.angle = 0.0, .turn = {{1.0}, {}}};
    const auto add_face = [&](std::size_t to, bool forwards) {
        if (to != none) {
            const Wedge& other = twin_.wedges()[to];
            fan.arrivals.push_back({.wedge = to,
                                    .from = forwards ? other.opening : zero,
                                    .departure = forwards ? zero : wedge.opening,
                                    .length = length_of(twin_.vertices()[other.vertex].at - apex),
                                    .reflections = 0,
                                    .is_along_face = true});
        }
    };
    add_face(first.end_wedge, true);
    add_face(last.start_wedge, false);
    return fan;
}

Fan Tracer::from_point(const Vec& source) {
    const Ray ray{.base = source, .direction = unit_of({{0.83}, {0.557}})};
    return trace(sectors(ray, ray, source, 2 * pi), none);
}

Fan Tracer::from_infinity(const Vec& direction) {
    const Ray open{.is_open = true};
    return trace({{.apex = twin_.origin(),
                   .axis = direction,
                   .is_plane = true,
                   .right = open,
                   .left = open}},
                 none);
}

/// The latest beam is taken first, so that a trap shows soon.
Fan Tracer::trace(std::vector<Beam> pending, std::size_t source) {
    Fan fan;
    while (!pending.empty()) {
        const Beam beam = pending.back();
        pending.pop_back();
        if (beam.reflections > limits::reflections) {
            throw Trapped(busiest_faces(fan.beams));
        }
        const std::size_t before = fan.beams.size();
        find_obstacles(beam, beam.reflections == 0 ? source : none);
        find_nearest(beam);
        split(beam, fan, pending);
        beams_ += fan.beams.size() - before;
        if (beams_ > most_beams_) {
            throw Trapped({});
        }
        checkpoint();
    }
    return fan;
}

/// A face that is seen from its fluid side runs from right to left.
void Tracer::find_obstacles(const Beam& beam, std::size_t source) {
    const std::vector<Face>& faces = twin_.faces();
    obstacles_.clear();
    corners_.clear();
    for (std::size_t index = 0; index < faces.size(); ++index) {
        const Face& face = faces[index];
        if (face.start == source || face.end == source ||
            (beam.entry != none && (index == beam.entry || face.back == beam.entry)) ||
            (beam.is_plane ? turns_left(face.along, beam.axis)
                           : !is_left(face.base, face.along, beam.apex))) {
            continue;
        }
        const Vertex& start = twin_.vertices()[face.start];
        const Vertex& end = twin_.vertices()[face.end];
        const bool starts_inside = is_past_right(beam, face.start, start);
        const bool ends_past = is_past_right(beam, face.end, end);
        if (!(starts_inside ? is_short_of_left(beam, face.start, start) : ends_past) ||
            (beam.entry != none && is_nearer(twin_, face, faces[beam.entry], -1))) {
            continue;
        }
        const bool ends_inside = ends_past && is_short_of_left(beam, face.end, end);
        obstacles_.push_back(
            {.face = index, .starts_inside = starts_inside, .ends_inside = ends_inside});
        if (starts_inside) {
            corners_.push_back(face.start);
        }
        if (ends_inside) {
            corners_.push_back(face.end);
        }
    }
}

void Tracer::find_nearest(const Beam& beam) {
    std::ranges::sort(corners_);
    corners_.erase(std::unique(corners_.begin(), corners_.end()), corners_.end());
    std::ranges::sort(corners_, [&](std::size_t first, std::size_t second) {
        const Vertex& a = twin_.vertices()[first];
        const Vertex& b = twin_.vertices()[second];
        return first != second &&
               is_left(beam.is_plane ? a.at : beam.apex, direction_to(beam, a), b);
    });
    for (std::size_t place = 0; place < corners_.size(); ++place) {
        places_[corners_[place]] = place;
    }
    nearest_.assign(corners_.size() + 1, none);
    for (const auto [index, starts_inside, ends_inside] : obstacles_) {
        const Face& face = twin_.faces()[index];
        const std::size_t last = ends_inside ? places_[face.end] : corners_.size();
        for (std::size_t gap = starts_inside ? places_[face.start] + 1 : 0; gap <= last; ++gap) {
            if (nearest_[gap] == none || is_nearer(twin_, face, twin_.faces()[nearest_[gap]], 1)) {
                nearest_[gap] = index;
            }
        }
    }
}

/// The nearest face changes exactly at the corners that the beam sees.
void Tracer::split(const Beam& beam, Fan& fan, std::vector<Beam>& pending) const {
    const std::vector<Face>& faces = twin_.faces();
    Beam part = beam;
    const auto finish = [&](const Ray& left, std::size_t exit) {
        part.left = left;
        part.exit = exit;
        fan.beams.push_back(part);
        if (exit != none) {
            pending.push_back(reflected(part, faces[exit]));
        }
        part.right = left;
    };
    for (std::size_t place = 0; place < corners_.size(); ++place) {
        const std::size_t before = nearest_[place];
        const std::size_t after = nearest_[place + 1];
        if (before == after) {
            continue;
        }
        const std::size_t corner = corners_[place];
        const Vertex& vertex = twin_.vertices()[corner];
        const Vec direction = direction_to(beam, vertex);
        finish({.base = vertex.is_infinite ? beam.apex : vertex.at,
                .direction = direction,
                .pivot = corner},
               before);
        if (!vertex.is_infinite) {
            const bool by_first = after != none && faces[after].start == corner;
            const std::size_t index = by_first ? faces[after].start_wedge : faces[before].end_wedge;
            const Wedge& wedge = twin_.wedges()[index];
            const Path path = beam.path_to(vertex.at);
            fan.arrivals.push_back(
                {.wedge = index,
                 .from = bearing_of(-direction * conjugate(faces[wedge.first].along),
                                    by_first ? pi / 2 : wedge.opening.angle - pi / 2),
                 .departure = path.departure,
                 .length = path.length,
                 .reflections = beam.reflections});
        }
    }
    finish(beam.left, nearest_.back());
}

Offsets offsets_of(const Wedge& wedge, const Bearing& out, const Arrival& arrival) {
    // The rounding of a sum of angles would show in the far field over the square of this.
    constexpr double small = 0.15;
    constexpr double rounder = 0x1.8p52;
    const double period = 2 * wedge.opening.angle;
    Offsets offsets{pi, pi, pi, pi};
    for (std::size_t n = 0; n < (arrival.is_along_face ? 2 : 4); ++n) {
        const bool a = n < 2;
        const bool b = n % 2 == 0;
        const double between = out.angle + (a ? -arrival.from.angle : arrival.from.angle);
        const double whole = pi + (b ? between : -between);
        const double periods = (whole / period + rounder) - rounder;
        offsets[n] = whole - periods * period;
        if (std::abs(offsets[n]) < small) {
            Vec turn = out.turn * (a ? conjugate(arrival.from.turn) : arrival.from.turn);
            turn = b ? turn : conjugate(turn);
            const Vec step = periods > 0 ? conjugate(wedge.opening.turn) : wedge.opening.turn;
            for (auto steps = static_cast<int>(2 * std::abs(periods)); steps > 0; --steps) {
                turn = turn * step;
            }
            offsets[n] = std::atan(turn.y.high / turn.x.high);
        }
    }
    return offsets;
}

}  // namespace screenwave::detail::rays
