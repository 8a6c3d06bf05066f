// A cut moves a piece by up to the snap distance, which can make further contacts. So cutting goes
// on in rounds, until one finds nothing.
#include "geometry/cutting.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/limits.hpp"
#include "base/message.hpp"

namespace screenwave::detail {
namespace {

class Cutter {
  public:
    Cutter(double snap, bool ground) : pool_(snap), ground_(ground) {}

    void add(const Part& part, std::size_t index, std::span<const Interval> ranges) {
        const std::size_t before = pieces_.size();
        std::size_t last = vertex_at(part.vertices().front());
        double s = ranges.front().start;
        for (std::size_t segment = 0; segment < ranges.size(); ++segment) {
            if (const std::size_t next = vertex_at(part.vertices()[segment + 1]); next != last) {
                pieces_.push_back({.link = {.start = last, .end = next},
                                   .part = index,
                                   .segment = segment,
                                   .s = {.start = s, .end = ranges[segment].end}});
                last = next;
                s = ranges[segment].end;
            }
        }
        if (pieces_.size() == before) {
            refuse("part ", index, ", at ", point_text(part.vertices().front()),
                   ", is too small beside the coordinates of the scene, in which points within ",
                   rough_text(pool_.snap()), " are one; leave it out, or move the origin");
        }
        pieces_.back().s.end = ranges.back().end;
        check_count(pieces_.size());
    }

    Cutting finish() && {
        cuts_.resize(pieces_.size());
        if (ground_) {
            mark_ground();
            cut();
        }
        // Pieces that overlap are made equal before any is crossed, so that all get one crossing.
        constexpr int most_rounds = 50;
        for (int round = 0; mark_contacts(); ++round) {
            if (round == most_rounds) {
                refuse("the parts near ", point_text(pool_.points()[last_cut_]),
                       " pass too close to tell how they meet; join them or move them apart");
            }
            cut();
        }
        return {.vertices = pool_.points(), .pieces = std::move(pieces_), .snap = pool_.snap()};
    }

  private:
    static void check_count(std::size_t count) {
        if (count > limits::scene_segments) {
            refuse("the scene has more than the limit of ", limits::scene_segments,
                   " segments, once they are cut where they meet; simplify it, or solve a part");
        }
    }

    std::size_t vertex_at(Point point) {
        const bool on_ground = ground_ && std::abs(point.y) <= pool_.snap();
        return pool_.add({.x = point.x, .y = on_ground ? 0.0 : point.y});
    }

    [[nodiscard]] Chord chord_of(const Piece& piece) const {
        return {pool_.points()[piece.link.start], pool_.points()[piece.link.end]};
    }

    void mark(std::size_t piece, std::size_t vertex) {
        const Link link = pieces_[piece].link;
        std::vector<std::size_t>& cuts = cuts_[piece];
        if (vertex != link.start && vertex != link.end && (cuts.empty() || cuts.back() != vertex)) {
            cuts.push_back(vertex);
            last_cut_ = vertex;
            // A vertex is marked once for each piece that ends there, so this only bounds memory.
            check_count(++marks_ / 16);
        }
    }

    void mark_ground() {
        for (std::size_t index = 0; index < pieces_.size(); ++index) {
            const Chord chord = chord_of(pieces_[index]);
            const auto [low, high] = std::minmax(chord.start.y, chord.end.y);
            if (low < 0.0 && high > 0.0) {
                const double x = chord.at(chord.start.y / (chord.start.y - chord.end.y)).x;
                mark(index, vertex_at({.x = x, .y = 0.0}));
            }
        }
    }

    /// A wall along an axis stays exactly so, since no rounding is forgiven in a point on it.
    void mark_touch(std::size_t piece, std::size_t vertex) {
        const Chord chord = chord_of(pieces_[piece]);
        const Point point = pool_.points()[vertex];
        pool_.nudge(vertex, {.x = chord.start.x == chord.end.x ? chord.start.x : point.x,
                             .y = chord.start.y == chord.end.y ? chord.start.y : point.y});
        mark(piece, vertex);
    }

    /// Marks where pieces touch or, if none does, where they cross. False if there is neither.
    bool mark_contacts() {
        std::vector<Link> links(pieces_.size());
        std::ranges::transform(pieces_, links.begin(), &Piece::link);
        bool crossed = false;
        find_contacts(
            pool_, links,
            {.touch = [&](std::size_t piece, std::size_t vertex) { mark_touch(piece, vertex); },
             .cross = [&](std::size_t, std::size_t, Point) { crossed = true; }});
        if (marks_ == 0 && crossed) {
            find_contacts(pool_, links,
                          {.touch = [](std::size_t, std::size_t) {},
                           .cross =
                               [&](std::size_t first, std::size_t second, Point point) {
                                   const std::size_t vertex = vertex_at(point);
                                   mark(first, vertex);
                                   mark(second, vertex);
                               }});
        }
        return marks_ > 0;
    }

    void cut() {
        std::vector<Piece> shorter;
        for (std::size_t index = 0; index < pieces_.size(); ++index) {
            Piece rest = pieces_[index];
            const Interval s = rest.s;
            const Chord chord = chord_of(rest);
            const auto along = [&](std::size_t vertex) {
                return std::clamp(chord.along(pool_.points()[vertex]), 0.0, chord.length);
            };
            std::ranges::sort(cuts_[index], {},
                              [&](std::size_t vertex) { return std::pair(along(vertex), vertex); });
            for (const std::size_t vertex : cuts_[index]) {
                if (vertex != rest.link.start) {
                    shorter.push_back(rest);
                    shorter.back().link.end = rest.link.start = vertex;
                    shorter.back().s.end = rest.s.start = std::min(s.start + along(vertex), s.end);
                }
            }
            shorter.push_back(rest);
        }
        check_count(shorter.size());
        pieces_ = std::move(shorter);
        cuts_.assign(pieces_.size(), {});
        marks_ = 0;
    }

    VertexPool pool_;
    bool ground_;
    std::vector<Piece> pieces_;
    /// For each piece, the vertices at which it is to be cut.
    std::vector<std::vector<std::size_t>> cuts_;
    std::size_t marks_ = 0;
    std::size_t last_cut_ = 0;
};

}  // namespace

Cutting cut_parts(std::span<const Part> parts, std::span<const Interval> ranges, bool ground) {
    double largest = 0.0;
    for (const Part& part : parts) {
        largest = std::max(largest, largest_coordinate(part.vertices()));
    }
    Cutter cutter(snap_distance(largest), ground);
    for (std::size_t index = 0; index < parts.size(); ++index) {
        const std::size_t segments = parts[index].left().size();
        cutter.add(parts[index], index, ranges.first(segments));
        ranges = ranges.subspan(segments);
    }
    return std::move(cutter).finish();
}

}  // namespace screenwave::detail
