#include "geometry/doubts.hpp"

#include <algorithm>
#include <map>

#include "base/message.hpp"

namespace screenwave::detail {
namespace {

/// A buried piece that is nowhere deeper than this share of its length was meant to be on top.
constexpr double shallow_share = 0.01;

std::string and_others(std::size_t count) {
    return count > 1 ? message(" (and ", count - 1, " more)") : "";
}

bool is_just_buried(const Plan& plan, const Chord& piece) {
    const double depth = shallow_share * piece.length;
    const Point middle = piece.at(0.5);
    if (plan.layout()->ground && middle.y < 0.0) {
        return std::min(piece.start.y, piece.end.y) >= -depth &&
               plan.is_fluid({.x = middle.x, .y = 0.0});
    }
    return !plan.is_fluid(middle) && plan.has_face_within(piece.start, depth) &&
           plan.has_face_within(middle, depth) && plan.has_face_within(piece.end, depth);
}

}  // namespace

std::vector<std::string> find_doubts(const Plan& plan, std::span<const Part> parts,
                                     const Cutting& cutting, std::span<const Surface> surfaces) {
    std::vector<bool> is_kept(cutting.pieces.size());
    for (const Surface& surface : surfaces) {
        for (const std::size_t piece : surface.pieces) {
            is_kept[piece] = true;
        }
    }
    std::vector<bool> shows(parts.size());
    std::vector<bool> dips(parts.size());
    std::map<std::size_t, Point> just_buried;
    for (std::size_t n = 0; n < cutting.pieces.size(); ++n) {
        const Piece& piece = cutting.pieces[n];
        const Part& part = parts[piece.part];
        const Chord chord(cutting.vertices[piece.link.start], cutting.vertices[piece.link.end]);
        const double height = chord.at(0.5).y;
        if (!plan.layout()->ground || height > 0.0 || (is_kept[n] && !part.is_solid())) {
            shows[piece.part] = true;
        } else if (height < 0.0) {
            dips[piece.part] = true;
        }
        const double whole =
            distance(part.vertices()[piece.segment], part.vertices()[piece.segment + 1]);
        if (!is_kept[n] && !part.is_solid() && chord.length > shallow_share * whole &&
            is_just_buried(plan, chord)) {
            just_buried.emplace(piece.part, chord.at(0.5));
        }
    }
    std::vector<std::size_t> underground;
    for (std::size_t part = 0; part < parts.size(); ++part) {
        if (dips[part] && !shows[part] && !just_buried.contains(part)) {
            underground.push_back(part);
        }
    }

    std::vector<std::string> doubts;
    if (!just_buried.empty()) {
        const auto [part, place] = *just_buried.begin();
        doubts.push_back(message(
            "part ", part, and_others(just_buried.size()), " runs just ",
            plan.layout()->ground && place.y < 0.0 ? "under the ground" : "inside a solid",
            " near ", point_text(place), ", so there it is gone. A wall lines only what it lies ",
            "on exactly: use the solid's own vertices, or y = 0 for a patch of ground"));
    }
    if (!underground.empty()) {
        doubts.push_back(message("part ", underground.front(), and_others(underground.size()),
                                 " is gone, since it is wholly under the ground and the fluid is ",
                                 "y > 0. A patch of other ground is a wall along y = 0"));
    }
    return doubts;
}

}  // namespace screenwave::detail
