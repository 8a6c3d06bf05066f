#include "edge/many_points.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "edge/costs.hpp"
#include "edge/field.hpp"
#include "edge/near_line.hpp"
#include "edge/refine.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// So many strips share the making of their tables, which then still fit the second cache.
constexpr std::size_t strips_together = 16;
/// What a point near the line takes, in edges.
constexpr double edges_near = 20.0;
/// The solve itself may be wrong by about half the tolerance.
constexpr double share_of_tolerance = 1.0 / 8;

}  // namespace

double spare_error(const Response& response, double tolerance, double distance) {
    const double spreading = 1 / std::sqrt(8 * std::numbers::pi * (1 + distance));
    return share_of_tolerance * (tolerance + rounding_floor * response.edges->span()) *
           response.total_weight(spreading);
}

void add_field_at(const Response& response, const detail::FieldBlock& all, Indices indices,
                  bool less_wall, double error) {
    const Edges& edges = *response.edges;
    Indices near;
    std::erase_if(indices, [&](Index n) {
        const bool is_taken = is_near(edges, all.x[n], all.y[n]);
        if (is_taken) {
            near.push_back(n);
        }
        return is_taken;
    });
    // Points share their strips best if they have about as many, in about the same place.
    std::ranges::sort(near, {}, [&](Index n) {
        return std::tuple(std::ilogb(1 + distance_needed(edges.k * std::abs(all.y[n])) *
                                             static_cast<double>(edges.strips) / edges.span()),
                          all.x[n], n);
    });
    add_in_blocks(
        all, near, edges_near * Work(response).edge_seconds(false),
        [&](const detail::FieldBlock& block) { add_near_field(response, block, less_wall); });

    const bool tabulated = indices.size() >= ModeTables::fewest_points;
    const std::size_t together = tabulated ? strips_together : edges.strips;
    for (std::size_t first = 0; first < edges.strips && !indices.empty(); first += together) {
        EdgeRange range = edges.of_strips(first, std::min(first + together, edges.strips) - 1);
        range.less_wall = less_wall && first == 0;
        std::optional<ModeTables> tables;
        if (tabulated && edges.intervals() > 0) {
            // The edges' errors add up like random ones, but for a share that is in phase at a
            // focus.
            constexpr double share_in_phase = 1.0 / 30;
            const auto count = static_cast<double>(edges.positions.size());
            tables.emplace(response, range, all, indices,
                           error / std::max(std::sqrt(count), share_in_phase * count));
        }
        const double seconds =
            static_cast<double>(range.end - range.first) * Work(response).edge_seconds(tabulated);
        add_in_blocks(all, indices, seconds, [&](const detail::FieldBlock& block) {
            add_field(response, range, block, tables ? &*tables : nullptr);
        });
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
