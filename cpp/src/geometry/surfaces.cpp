#include "geometry/surfaces.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/parallel.hpp"
#include "geometry/lining.hpp"
#include "geometry/winding.hpp"

namespace screenwave::detail {
namespace {

Link reversed(Link link) { return {.start = link.end, .end = link.start}; }

/// Decides what the pieces that share one link amount to.
class Judge {
  public:
    Judge(const Cutting& cutting, std::span<const Part> parts,
          const std::optional<Material>& ground)
        : cutting_(cutting), parts_(parts), ground_(ground) {
        for (const Part& part : parts) {
            anticlockwise_.push_back(part.is_solid() && is_anticlockwise(part.vertices()));
        }
    }

    /// 1 if the piece has its solid on the left of the link, -1 if on the right, and 0 for a wall.
    [[nodiscard]] int step(const Piece& piece, Link link) const {
        if (!parts_[piece.part].is_solid()) {
            return 0;
        }
        return anticlockwise_[piece.part] == (piece.link.start == link.start) ? 1 : -1;
    }

    [[nodiscard]] std::optional<Segment> segment(std::span<const std::size_t> pile, Link link,
                                                 bool solid_on_left, bool solid_on_right) const {
        const Point start = cutting_.vertices[link.start];
        const Point end = cutting_.vertices[link.end];
        if ((solid_on_left && solid_on_right) || (ground_ && std::min(start.y, end.y) < 0.0)) {
            return std::nullopt;
        }
        if (ground_ && start.y == 0.0 && end.y == 0.0) {
            const bool forwards = start.x < end.x;
            if (forwards ? solid_on_left : solid_on_right) {
                return std::nullopt;
            }
            return patch(pile, forwards ? link : reversed(link), *ground_);
        }
        if (solid_on_left || solid_on_right) {
            return face(pile, solid_on_right ? link : reversed(link));
        }
        return thin_wall(pile, link);
    }

  private:
    [[nodiscard]] const Piece* last(std::span<const std::size_t> pile, Link link,
                                    int wanted_step) const {
        const Piece* found = nullptr;
        for (const std::size_t index : pile) {
            if (step(cutting_.pieces[index], link) == wanted_step) {
                found = &cutting_.pieces[index];
            }
        }
        return found;
    }

    [[nodiscard]] const Material& on_left(const Piece& piece, Link link) const {
        const Part& part = parts_[piece.part];
        return (piece.link.start == link.start ? part.left() : part.right())[piece.segment];
    }

    [[nodiscard]] Segment make(Link link, const Material& left, const Material& right,
                               Backing backing, std::size_t part) const {
        const Chord chord(cutting_.vertices[link.start], cutting_.vertices[link.end]);
        return {.start = link.start,
                .end = link.end,
                .left = left,
                .right = right,
                .backing = backing,
                .part = part,
                .tangent = chord.tangent,
                .length = chord.length};
    }

    [[nodiscard]] std::optional<Segment> patch(std::span<const std::size_t> pile, Link link,
                                               const Material& ground) const {
        const Piece* wall = last(pile, link, 0);
        const Material material = wall != nullptr ? lined(ground, on_left(*wall, link)) : ground;
        if (wall == nullptr || material == ground) {
            return std::nullopt;
        }
        return make(link, material, material, Backing::ground, wall->part);
    }

    /// There is a solid on the right and none on the left, so some piece is a side of it.
    [[nodiscard]] Segment face(std::span<const std::size_t> pile, Link link) const {
        const Piece& side = *last(pile, link, -1);
        Material material = on_left(side, link);
        if (const Piece* wall = last(pile, link, 0)) {
            material = lined(material, on_left(*wall, link));
        }
        return make(link, material, material, Backing::solid, side.part);
    }

    [[nodiscard]] std::optional<Segment> thin_wall(std::span<const std::size_t> pile,
                                                   Link link) const {
        if (const Piece* wall = last(pile, link, 0)) {
            const Material& left = on_left(*wall, wall->link);
            if (is_transparent(left)) {
                return std::nullopt;
            }
            return make(wall->link, left, on_left(*wall, reversed(wall->link)), Backing::fluid,
                        wall->part);
        }
        // A solid that is thinner than the snap distance. Its two sides have become one, or have
        // passed through each other, and then this is only one of them.
        const auto side = [&](int wanted_step) -> const Piece& {
            const Piece* found = last(pile, link, wanted_step);
            return found != nullptr ? *found : cutting_.pieces[pile.back()];
        };
        return make(link, on_left(side(-1), link), on_left(side(1), link), Backing::fluid,
                    side(-1).part);
    }

    const Cutting& cutting_;
    std::span<const Part> parts_;
    const std::optional<Material>& ground_;
    std::vector<bool> anticlockwise_;
};

}  // namespace

std::vector<Surface> find_surfaces(const Cutting& cutting, std::span<const Part> parts,
                                   const std::optional<Material>& ground) {
    const Judge judge(cutting, parts, ground);
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> indices;
    std::vector<Link> links;
    std::vector<std::vector<std::size_t>> piles;
    std::vector<int> steps;
    for (std::size_t index = 0; index < cutting.pieces.size(); ++index) {
        checkpoint();
        const Piece& piece = cutting.pieces[index];
        const auto [entry, is_new] =
            indices.emplace(std::minmax(piece.link.start, piece.link.end), links.size());
        if (is_new) {
            links.push_back(piece.link);
            piles.emplace_back();
            steps.push_back(0);
        }
        piles[entry->second].push_back(index);
        steps[entry->second] += judge.step(piece, links[entry->second]);
    }

    const std::vector<int> on_left = solids_on_left(cutting.vertices, links, steps);
    std::vector<Surface> surfaces;
    for (std::size_t n = 0; n < links.size(); ++n) {
        if (const auto segment =
                judge.segment(piles[n], links[n], on_left[n] > 0, on_left[n] - steps[n] > 0)) {
            surfaces.push_back({.segment = *segment, .pieces = std::move(piles[n])});
        }
    }
    return surfaces;
}

}  // namespace screenwave::detail
