#include "edge/spectral_field.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "edge/costs.hpp"
#include "edge/field.hpp"
#include "edge/near_line.hpp"
#include "edge/slab.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// Lower points are left to the edges near them, of which this many lie on each side at most.
constexpr double edges_beside = 8.0;
/// Phi has a relative error of three epsilon, which may take half of what is allowed.
constexpr double epsilons_in_a_table = 6.0;
/// A group's points lie within this factor of one distance from the screen.
constexpr double group_ratio = 4.0;
constexpr std::size_t planning_sample = 200;
/// The angles that are tried halve in two steps.
constexpr double widest_angle = 0.8;
constexpr int angles_tried = 22;
/// A point takes about its distance times the angle squared of a band's waves. The sample may miss
/// that point, so this bounds them.
constexpr double most_waves_a_point = 1e6;
/// To see whether a band reaches a point.
constexpr double seconds_a_test = 2e-9;
/// Sums that take less are not worth planning.
constexpr double least_planned_seconds = 5e-3;

/// The size that errors are relative to: that of the incident waves, unless the strips could focus
/// them, or a resonance has made the waves on the strips far larger.
double magnitude_of(const Response& response) {
    const Edges& edges = *response.edges;
    double at_tips = 0.0;
    for (std::size_t edge = 0; edge < edges.positions.size(); ++edge) {
        at_tips = std::max(at_tips, std::norm(response.tip_strength(edge)) * edges.tip_scale(edge));
    }
    // A zone plate's focus reaches 0.3 sqrt(span), and the errors stay well below their bound.
    const double focused = response.total_weight(0.0) * std::sqrt(edges.span()) / 10;
    // A lone tip has a strength of up to three.
    return std::max({response.total_weight(1.0), focused, std::sqrt(at_tips) / 4,
                     std::numeric_limits<double>::min()});
}

/// Calls visit() with the points of each of a band's slabs, which it need not all reach.
template <class Visit>
void for_each_slab(const Band& band, std::span<const Target> targets, const Visit& visit) {
    const double thickness = Slab::thickness(band);
    const auto above = [&](std::size_t first, double y) {
        const auto rest = targets.subspan(first);
        return first + static_cast<std::size_t>(std::ranges::upper_bound(rest, y, {}, &Target::y) -
                                                rest.begin());
    };
    for (std::size_t first = 0; first < targets.size() && targets[first].y <= band.highest;) {
        const std::size_t end = above(first, std::min(targets[first].y + thickness, band.highest));
        visit(targets.subspan(first, end - first));
        first = end;
    }
}

std::vector<Target> reached_by(const Band& band, std::span<const Target> targets) {
    std::vector<Target> reached(targets.size());
    std::size_t count = 0;
    for (const Target& target : targets) {
        reached[count] = target;
        count += band.reaches(target.x, target.y) ? 1 : 0;
    }
    reached.resize(count);
    return reached;
}

/// For all the points, of which each one in the sample stands for `share`.
double band_seconds(const Band& band, std::span<const Target> sample, double share,
                    std::size_t components) {
    const std::vector<Target> reached = reached_by(band, sample);
    if (reached.empty()) {
        return 0.0;
    }
    // The sample falls short of the points' whole range of heights by about one gap on each side.
    const auto count = static_cast<double>(reached.size());
    const double range =
        (reached.back().y - reached.front().y) * (count + 1) / std::max(count - 1, 1.0);
    const double slabs = std::min(1 + std::floor(range / Slab::thickness(band)), count * share);
    return slabs * Slab(band, reached, components).seconds(count * share / slabs);
}

}  // namespace

struct SpectralField::Group {
    Indices indices;
    Region region{};
    /// The best bands, their time, and the time that they save.
    std::vector<Band> bands;
    double seconds = std::numeric_limits<double>::infinity();
    double saved = 0.0;
    std::vector<Target> targets;
};

SpectralField::SpectralField(const Response& response, double error)
    : response_(response),
      edges_(*response.edges),
      digits_(
          -std::log(std::max(error / magnitude_of(response), std::numeric_limits<double>::min()))),
      brightest_(error / (epsilons_in_a_table * response.modes->epsilon())),
      lowest_(height_within(edges_beside * edges_.span() /
                            static_cast<double>(edges_.positions.size()))),
      scope_{.kind = PieceKind::strips,
             .first = edges_.all.infinite_left || edges_.is_wall ? 1U : 0U,
             .end = edges_.strips - (edges_.all.infinite_right ? 1 : 0),
             .highest = std::hypot(1.0, digits_ / lowest_),
             .error = std::exp(-digits_)} {}

void SpectralField::plan(Group& group, std::size_t components) const {
    const std::vector<Target>& targets = group.targets;
    const auto count = static_cast<double>(targets.size());
    const double direct = direct_seconds(response_, count) * (components > 1 ? 1.5 : 1.0);
    if (direct < least_planned_seconds) {
        return;
    }
    group.region = {.half_span = edges_.span() / 2,
                    .furthest = 0.0,
                    .lowest = targets.front().y,
                    .digits = digits_};
    double highest = 0.0;
    for (const Target& target : targets) {
        highest = std::max(highest, target.y);
        group.region.lowest = std::min(group.region.lowest, target.y);
        group.region.furthest =
            std::max(group.region.furthest, std::abs(target.x) + group.region.half_span);
    }
    std::vector<Target> sample(std::min(planning_sample, targets.size()));
    for (std::size_t n = 0; n < sample.size(); ++n) {
        sample[n] = targets[scattered_index(n, sample.size(), targets.size())];
    }
    std::ranges::sort(sample, {}, &Target::y);

    const double share = count / static_cast<double>(sample.size());
    for (int step = 0; step < angles_tried; ++step) {
        const double angle = widest_angle * std::exp2(-step / 2.0);
        if (std::max(highest, group.region.furthest) * angle * angle > most_waves_a_point) {
            continue;
        }
        std::vector<Band> bands = bands_for(group.region, angle);
        double seconds = seconds_a_test * count * static_cast<double>(bands.size());
        if (seconds > std::min(group.seconds, direct)) {
            break;
        }
        for (const Band& band : bands) {
            seconds += band_seconds(band, sample, share, components);
        }
        detail::checkpoint();
        if (seconds > 1.5 * group.seconds) {
            break;
        }
        if (seconds < group.seconds) {
            group.seconds = seconds;
            group.bands = std::move(bands);
        }
    }
    const auto outer = static_cast<double>(edges_.strips - (scope_.end - scope_.first));
    group.saved = direct * (1 - outer / static_cast<double>(edges_.strips)) - group.seconds;
}

SpectralField::Left SpectralField::add(const detail::FieldBlock& all, Indices indices,
                                       bool less_wall) const {
    const auto count = static_cast<double>(indices.size());
    const bool is_possible = edges_.strips >= Spectrum::fewest_pieces &&
                             scope_.error >= special::KaiserWindow::least_error;
    // Even the narrowest bands take a wave for each wavelength of the span.
    if (!is_possible || direct_seconds(response_, count) <
                            least_planned_seconds + edges_.span() * Spectrum::seconds_a_value) {
        return {.slower = std::move(indices), .bright = {}};
    }
    Left left;
    std::map<int, Group> groups;
    const double nearest = 2 * edges_.span() + 100;
    for (const Index n : indices) {
        const double x = edges_.k * (all.x[n] - edges_.middle());
        const double y = edges_.k * std::abs(all.y[n]);
        if (y < lowest_) {
            left.slower.push_back(n);
            continue;
        }
        const double ratio = std::max(std::abs(x), y) / nearest;
        Group& group =
            groups[ratio <= 1
                       ? 0
                       : static_cast<int>(std::ceil(std::log(ratio) / std::log(group_ratio)))];
        group.targets.push_back({.x = x, .y = y, .index = n});
    }
    double saved = 0.0;
    for (auto& [distance, group] : groups) {
        plan(group, all.du_dx.empty() ? 1 : 3);
        saved += std::max(group.saved, 0.0);
    }
    const bool pays = Spectrum::is_quicker(response_, scope_, saved);
    for (auto& [distance, group] : groups) {
        if (!pays || group.saved <= 0.0) {
            for (const Target& target : group.targets) {
                left.slower.push_back(static_cast<Index>(target.index));
            }
            continue;
        }
        // The sums of a slab's points then lie together.
        std::ranges::sort(group.targets, {}, &Target::y);
        for (std::size_t n = 0; n < group.targets.size(); ++n) {
            group.indices.push_back(static_cast<Index>(std::exchange(group.targets[n].index, n)));
        }
        add_group(group, all, less_wall, left.bright);
    }
    return left;
}

void SpectralField::add_group(const Group& group, const detail::FieldBlock& all, bool less_wall,
                              Indices& bright) const {
    const Spectrum& table = table_.get([&] { return Spectrum(response_, scope_); });
    const std::size_t components = all.du_dx.empty() ? 1 : 3;
    std::vector<Complex> sums(components * group.targets.size());
    // A point is in one slab of each band, and takes the bands in turn whatever the threads.
    for (const Band& band : group.bands) {
        std::vector<std::span<const Target>> slabs;
        for_each_slab(band, group.targets,
                      [&](std::span<const Target> some) { slabs.push_back(some); });
        const auto tasks =
            static_cast<double>(group.bands.size() * std::max<std::size_t>(slabs.size(), 1));
        detail::parallel_for(slabs.size(), group.seconds / tasks, [&](std::size_t n) {
            if (const std::vector<Target> reached = reached_by(band, slabs[n]); !reached.empty()) {
                Slab(band, reached, components).add(table, edges_.soft, sums);
            }
        });
    }
    Indices served;
    for (std::size_t n = 0; n < group.indices.size(); ++n) {
        const Complex* const own = &sums[components * n];
        if (std::norm(own[0]) > brightest_ * brightest_) {
            bright.push_back(group.indices[n]);
            continue;
        }
        served.push_back(group.indices[n]);
        add_point(edges_, all, group.indices[n], 1.0, own[0], own[components / 2],
                  own[components - 1]);
    }
    if (!has_all(edges_)) {
        add_in_blocks(all, served, 3 * Work(response_).edge_seconds(false),
                      [&](const detail::FieldBlock& block) { add_outer_strips(block, less_wall); });
    }
}

void SpectralField::add_outer_strips(const detail::FieldBlock& block, bool less_wall) const {
    if (scope_.first > 0) {
        EdgeRange range = edges_.of_strip(0);
        range.less_wall = less_wall;
        add_field(response_, range, block);
    }
    if (scope_.end < edges_.strips) {
        add_field(response_, edges_.of_strip(scope_.end), block);
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
