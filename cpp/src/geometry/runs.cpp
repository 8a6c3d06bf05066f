#include "geometry/runs.hpp"

#include <algorithm>
#include <optional>

namespace screenwave::detail {
namespace {

/// For each surface, the one that goes straight on from it, as far as their three vertices tell.
std::vector<std::optional<std::size_t>> successors(const Cutting& cutting,
                                                   std::span<const Surface> surfaces) {
    const std::vector<Point>& vertices = cutting.vertices;
    std::vector<int> degrees(vertices.size());
    std::vector<std::optional<std::size_t>> leaving(vertices.size());
    for (std::size_t n = 0; n < surfaces.size(); ++n) {
        ++degrees[surfaces[n].segment.start];
        ++degrees[surfaces[n].segment.end];
        leaving[surfaces[n].segment.start] = n;
    }
    std::vector<std::optional<std::size_t>> next(surfaces.size());
    for (std::size_t n = 0; n < surfaces.size(); ++n) {
        const Segment& first = surfaces[n].segment;
        const std::optional<std::size_t> after = leaving[first.end];
        if (!after || degrees[first.end] != 2) {
            continue;
        }
        const Segment& second = surfaces[*after].segment;
        if (first.backing == second.backing && first.left == second.left &&
            first.right == second.right &&
            Chord(vertices[first.start], vertices[second.end]).distance_to(vertices[first.end]) <=
                cutting.snap) {
            next[n] = after;
        }
    }
    return next;
}

/// Turns that are each too slight to count may add up to a curve, which is split where it is
/// furthest from its chord.
void add_runs(const Cutting& cutting, std::span<const Surface> surfaces, const Run& chain,
              std::vector<Run>& runs) {
    const auto start_of = [&](std::size_t n) {
        return cutting.vertices[surfaces[n].segment.start];
    };
    for (std::vector<std::span<const std::size_t>> left{chain}; !left.empty();) {
        const std::span<const std::size_t> run = left.back();
        left.pop_back();
        const Chord chord(start_of(run.front()),
                          cutting.vertices[surfaces[run.back()].segment.end]);
        const auto offset = [&](std::size_t n) { return chord.distance_to(start_of(n)); };
        const auto furthest = std::ranges::max_element(run, {}, offset);
        if (offset(*furthest) <= cutting.snap) {
            runs.emplace_back(run.begin(), run.end());
        } else {
            left.emplace_back(furthest, run.end());
            left.emplace_back(run.begin(), furthest);
        }
    }
}

}  // namespace

std::vector<Run> straight_runs(const Cutting& cutting, std::span<const Surface> surfaces) {
    const auto next = successors(cutting, surfaces);
    std::vector<bool> follows(surfaces.size());
    for (const std::optional<std::size_t>& after : next) {
        if (after) {
            follows[*after] = true;
        }
    }
    std::vector<Run> runs;
    std::vector<bool> taken(surfaces.size());
    // What the first pass leaves are closed curves with no corner.
    for (const bool closed : {false, true}) {
        for (std::size_t first = 0; first < surfaces.size(); ++first) {
            if (taken[first] || (follows[first] && !closed)) {
                continue;
            }
            Run chain;
            for (std::size_t n = first; !taken[n]; n = next[n].value_or(first)) {
                taken[n] = true;
                chain.push_back(n);
            }
            add_runs(cutting, surfaces, chain, runs);
        }
    }
    return runs;
}

}  // namespace screenwave::detail
