#include "rays/network.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "geometry/plane.hpp"

namespace screenwave::detail::rays {
namespace {

/// The first of the reasons, which holds for every wedge until it is reached from outside.
constexpr std::size_t enclosed = 0;

const Material& any_material(const Layout& layout) {
    return layout.ground ? *layout.ground : layout.segments.front().left;
}

std::string face_text(const Layout& layout, const Face& face) {
    if (face.segment == none) {
        return "the ground";
    }
    const Segment& segment = layout.segments[face.segment];
    const auto end_text = [&](std::size_t vertex, bool is_endless) {
        return is_endless ? "infinity" : point_text(layout.vertices[vertex]);
    };
    return message("the face of part ", segment.part, " from ",
                   end_text(segment.start, segment.endless_start), " to ",
                   end_text(segment.end, segment.endless_end));
}

}  // namespace

std::optional<std::string> Network::objection_to_layout(const Layout& layout) {
    if (layout.ground && !layout.ground->perfect()) {
        return "the ground of this scene is neither";
    }
    if (!layout.ground && layout.segments.empty()) {
        return "every wall of this scene is transparent";
    }
    if (layout.segments.size() > limits::traced_segments) {
        return message("this scene has ", layout.segments.size());
    }
    for (const Segment& segment : layout.segments) {
        if (!segment.left.perfect() || !segment.right.perfect()) {
            return message("part ", segment.part, " of this scene has a material that is neither");
        }
        if (segment.left != any_material(layout) || segment.right != segment.left) {
            return "this scene has both soft and hard faces";
        }
    }
    return std::nullopt;
}

Network::Network(std::shared_ptr<const Layout> layout, std::size_t most_beams)
    : twin_(std::move(layout)),
      reflection_(any_material(twin_.layout()) == Boundary::soft ? -1.0 : 1.0),
      beams_(twin_.wedges().size()),
      bars_(twin_.wedges().size(), enclosed),
      reasons_{"walls close it in on every side"} {
    Tracer tracer(twin_, most_beams);
    for (const std::size_t seed : outer_wedges()) {
        if (bars_[seed] == enclosed) {
            explore(seed, tracer);
        }
    }
    beam_count_ = tracer.beams();
    has_barred_regions_ = std::ranges::any_of(bars_, [](std::size_t bar) { return bar != none; });
    link_legs();
    order_legs();
}

/// At least one in each region that reaches infinity.
std::vector<std::size_t> Network::outer_wedges() const {
    std::vector<std::size_t> outer;
    const std::vector<Wedge>& wedges = twin_.wedges();
    for (const Face& face : twin_.faces()) {
        if (face.start_wedge == none || face.end_wedge == none) {
            outer.push_back(std::min(face.start_wedge, face.end_wedge));
        }
    }
    if (outer.empty()) {
        // A corner of the convex hull is furthest from the centre, and opens widest outwards.
        const auto furthest = std::ranges::max_element(wedges, {}, [&](const Wedge& wedge) {
            const auto [x, y] = twin_.vertices()[wedge.vertex].at.rough();
            return std::pair(x * x + y * y, wedge.opening.angle);
        });
        outer.push_back(static_cast<std::size_t>(furthest - wedges.begin()));
    }
    return outer;
}

void Network::explore(std::size_t seed, Tracer& tracer) {
    const std::size_t known_legs = legs_.size();
    std::vector<std::size_t> region{seed};
    std::size_t bar = bars_[seed] = none;
    try {
        for (std::size_t next = 0; next < region.size() && bar == none; ++next) {
            const std::size_t wedge = region[next];
            Fan fan = tracer.from_wedge(wedge);
            beams_[wedge] = std::move(fan.beams);
            for (const Arrival& arrival : fan.arrivals) {
                legs_.push_back({arrival, wedge});
                if (bars_[arrival.wedge] == enclosed) {
                    bars_[arrival.wedge] = none;
                    region.push_back(arrival.wedge);
                }
                bar = std::min(bar, bars_[arrival.wedge]);
            }
        }
    } catch (const Trapped& trap) {
        bar = reasons_.size();
        reasons_.push_back(describe(trap));
    }
    if (bar != none) {
        legs_.resize(known_legs);
        for (const std::size_t wedge : region) {
            bars_[wedge] = bar;
            beams_[wedge] = {};
        }
    }
}

std::string Network::describe(const Trapped& trap) const {
    std::vector<std::string> names;
    for (const std::size_t face : trap.faces) {
        std::string name = face_text(twin_.layout(), twin_.faces()[face]);
        if (std::ranges::find(names, name) == names.end()) {
            names.push_back(std::move(name));
        }
    }
    if (names.empty()) {
        return "its corners see each other along too many rays";
    }
    constexpr std::size_t most_named = 4;
    const std::size_t named = std::min(names.size(), most_named);
    std::string text = "rays are trapped between " + names.front();
    for (std::size_t n = 1; n < named; ++n) {
        text += (n + 1 == names.size() ? " and " : ", ") + names[n];
    }
    return names.size() > named ? message(text, " and ", names.size() - named, " more") : text;
}

void Network::link_legs() {
    std::ranges::sort(legs_, {}, [](const Leg& leg) {
        return std::tuple(leg.wedge, leg.from.angle, leg.source, leg.reflections);
    });
    for (std::size_t wedge = 0; wedge <= beams_.size(); ++wedge) {
        starts_.push_back(static_cast<std::size_t>(
            std::ranges::lower_bound(legs_, wedge, {}, &Leg::wedge) - legs_.begin()));
    }
    std::size_t pairs = 0;
    for (const Leg& leg : legs_) {
        pairs += legs_into(leg.source).size();
    }
    if (pairs > limits::leg_pairs) {
        std::ranges::fill(bars_, reasons_.size());
        std::ranges::fill(starts_, 0);
        reasons_.push_back(describe(Trapped({})));
        legs_ = {};
    }
    leaving_.resize(beams_.size());
    for (std::size_t index = 0; index < legs_.size(); ++index) {
        Leg& leg = legs_[index];
        leaving_[leg.source].push_back(index);
        for (const Leg& before : legs_into(leg.source)) {
            leg.offsets.push_back(offsets_of(twin_.wedges()[leg.source], leg.departure, before));
        }
    }
}

/// A search in depth, against the waves. One leg runs on into another if it turns little there.
void Network::order_legs() {
    constexpr double slight_turn = 1.0;
    std::vector<bool> is_seen(legs_.size());
    // Each leg on the way, and how many of those before it have been tried.
    std::vector<std::pair<std::size_t, std::size_t>> way;
    const auto visit = [&](std::size_t leg) {
        if (!is_seen[leg]) {
            is_seen[leg] = true;
            way.emplace_back(leg, 0);
        }
    };
    for (std::size_t root = 0; root < legs_.size(); ++root) {
        for (visit(root); !way.empty();) {
            const Leg& leg = legs_[way.back().first];
            const std::size_t tried = way.back().second++;
            if (tried == leg.offsets.size()) {
                downstream_.push_back(way.back().first);
                way.pop_back();
            } else if (std::ranges::any_of(leg.offsets[tried], [](double offset) {
                           return std::abs(offset) < slight_turn;
                       })) {
                visit(starts_[leg.source] + tried);
            }
        }
    }
}

std::optional<std::string> Network::objection() const {
    if (std::ranges::find(bars_, none) != bars_.end()) {
        return std::nullopt;
    }
    return reasons_.back();
}

std::variant<Fan, std::string> Network::fan_or_reason(const Incident& wave) const {
    Fan fan;
    try {
        Tracer tracer(twin_, limits::beams);
        if (const auto* source = std::get_if<Point>(&wave)) {
            fan = tracer.from_point(twin_.locate(*source).at);
        } else {
            const auto [x, y] = std::get<Direction>(wave);
            fan = tracer.from_infinity(-twin_.heading({.x = -x, .y = -y}));
        }
    } catch (const Trapped& trap) {
        return describe(trap);
    }
    for (const Arrival& arrival : fan.arrivals) {
        if (bars_[arrival.wedge] != none) {
            return reasons_[bars_[arrival.wedge]];
        }
    }
    return fan;
}

std::optional<std::string> Network::objection_to(const Incident& wave) const {
    const auto found = fan_or_reason(wave);
    const auto* reason = std::get_if<std::string>(&found);
    return reason != nullptr ? std::optional(*reason) : std::nullopt;
}

Fan Network::trace(const Incident& wave) const {
    auto found = fan_or_reason(wave);
    if (const auto* reason = std::get_if<std::string>(&found)) {
        const auto* source = std::get_if<Point>(&wave);
        refuse("CornerWaves needs every ray to escape, but where ",
               source != nullptr ? "the line source at " + point_text(*source) + " lies, "
                                 : "this wave comes in, ",
               *reason,
               twin_.layout().has_endless_walls() ? "; give the walls ends, and use Panels"
                                                  : "; use Panels");
    }
    return std::get<Fan>(std::move(found));
}

}  // namespace screenwave::detail::rays
