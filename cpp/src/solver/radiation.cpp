#include "solver/radiation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "base/message.hpp"
#include "base/parallel.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "solver/settings.hpp"

namespace screenwave::detail {
namespace {

using std::numbers::pi;

/// 64 Gauss nodes integrate a wave that turns through 128 radians to full precision.
constexpr std::size_t panel_nodes = 64;
constexpr double panel_phase = 128.0;
/// The integral over directions is worth this long where there is another way, and ...
constexpr double affordable_seconds = 0.5;
/// ... this long where there is none.
constexpr double longest_seconds = 60.0;
/// The optical theorem divides the relative error by Im F / |F|. Above this, that does not matter.
constexpr double little_loss = 0.1;

/// The ends of the panels in a quarter of the circle. They shrink towards grazing until they are as
/// small as the angle of the pole.
std::vector<double> quadrant_angles(std::size_t even, double pole) {
    constexpr double negligible_angle = 1e-17;
    const double width = pi / 2 / static_cast<double>(even);
    std::vector<double> angles;
    for (std::size_t n = even; n > 0; --n) {
        angles.push_back(width * static_cast<double>(n));
    }
    while (pole > 0.0 && angles.back() > std::max(pole, negligible_angle)) {
        angles.push_back(angles.back() / 8);
    }
    angles.push_back(0.0);
    return angles;
}

}  // namespace

/// |F|^2 turns no faster than k times the size.
Radiation::Radiation(const Problem& problem, double size, FarField far_field, double pole)
    : problem_(problem),
      panels_(1 + std::ceil(pi * problem.k * size / panel_phase)),
      far_field_(std::move(far_field)),
      pole_(pole) {}

double Radiation::seconds(double arcs) const {
    return arcs * panel_nodes * problem_.costs.direction;
}

void Radiation::check_affordable(double arcs) const {
    if (seconds(arcs) > longest_seconds) {
        refuse("the power radiated needs ", rough_text(arcs * panel_nodes),
               " far-field directions here, which is too many; lower k or the span");
    }
}

std::vector<double> Radiation::sums(std::size_t count,
                                    const std::function<Arc(std::size_t)>& arc) const {
    const Rule& rule = gauss_legendre(panel_nodes);
    std::vector<double> totals(count);
    parallel_for(count, seconds(1), [&](std::size_t panel) {
        const auto [middle, half_width, mirror] = arc(panel);
        std::array<Direction, panel_nodes> directions;
        std::array<Complex, panel_nodes> values;
        for (std::size_t n = 0; n < panel_nodes; ++n) {
            const double theta = half_width * (middle + rule.nodes[n]);
            directions[n] = {.x = mirror.x * std::cos(theta), .y = mirror.y * std::sin(theta)};
        }
        far_field_(directions, values);
        for (std::size_t n = 0; n < panel_nodes; ++n) {
            totals[panel] += rule.weights[n] * std::norm(values[n]);
        }
    });
    return totals;
}

double Radiation::of_screen() const {
    check_affordable(panels_);
    const double half_width = pi / 2 / panels_;
    const auto totals = sums(static_cast<std::size_t>(panels_), [&](std::size_t panel) {
        return Arc{.middle = 2 * static_cast<double>(panel) + 1,
                   .half_width = half_width,
                   .mirror = {.x = 1.0, .y = 1.0}};
    });
    const auto total = static_cast<double>(std::accumulate(totals.begin(), totals.end(), 0.0L));
    return half_width * total / (4 * pi * problem_.k);
}

bool Radiation::trusts(double scattered, double scale, const std::function<double()>& error) const {
    const double kept = scale > 0.0 ? scattered / scale : 1.0;
    return kept > little_loss ||
           (seconds(panels_) >= affordable_seconds && error() < kept * tolerance(problem_.method));
}

double Radiation::of_scene(bool has_ground) const {
    const std::size_t quadrants = has_ground ? 2 : 4;
    const double even = std::ceil(panels_ / 2);
    check_affordable(even * static_cast<double>(quadrants));
    const std::vector<double> angles = quadrant_angles(static_cast<std::size_t>(even), pole_);
    const auto arc = [&](std::size_t panel) {
        const double high = angles[panel / quadrants];
        const double low = angles[panel / quadrants + 1];
        return Arc{
            .middle = (high + low) / (high - low),
            .half_width = (high - low) / 2,
            .mirror = {.x = panel % 2 == 0 ? 1.0 : -1.0, .y = panel % quadrants < 2 ? 1.0 : -1.0}};
    };
    const std::vector<double> totals = sums((angles.size() - 1) * quadrants, arc);
    long double total = 0.0;
    for (std::size_t panel = 0; panel < totals.size(); ++panel) {
        total += arc(panel).half_width * totals[panel];
    }
    return static_cast<double>(total) / (8 * pi * problem_.k);
}

}  // namespace screenwave::detail
