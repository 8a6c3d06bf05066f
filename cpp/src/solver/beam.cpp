#include "solver/beam.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "solver/shortfalls.hpp"
#include "special/bessel.hpp"

namespace screenwave::detail {
namespace {

using std::numbers::pi;

constexpr double most_decay = 36.0;
/// Gauss's rule takes so many nodes, and so many more for each radian that its integrand turns.
constexpr double least_nodes = 14.0;
constexpr double nodes_a_radian = 0.4;
constexpr double longest_turn = 120.0;

void check_count(double waves, double waist, double spread) {
    if (waves > limits::beam_waves) {
        refuse("a beam of waist ", waist, " needs ", rough_text(waves), " plane waves to be right ",
               rough_text(spread), " to its side, and the limit is ", limits::beam_waves,
               "; widen the waist, or keep the geometry and the points closer to the beam");
    }
}

}  // namespace

Beam::Beam(const Superposition::Beam& given, double k, double tol, const Surroundings& around)
    : weight_(given.weight),
      frame_{.origin = given.beam.focus(), .axis = given.beam.direction()},
      waist_(given.beam.waist()),
      k_(k),
      b_(k * waist_ * k * waist_ / 2),
      mean_(scaled_bessel({0.0, -b_}).j0.real()),
      has_ground_(around.has_ground),
      finest_angle_(std::max(around.finest_angle, tol / 100)) {
    phase_rounding(k, waist_, "the waist of a beam");
    if (has_ground_ && frame_.axis.y > grazing) {
        refuse("the beam with direction (", frame_.axis.x, ", ", frame_.axis.y, ") travels ",
               "upwards, out of the ground; with ground its angle must be from -180 to 0 degrees");
    }
    const double strongest = around.is_endless ? 0.0 : strongest_on(around);
    decay_ = std::min(most_decay, -std::log(std::min(tol, 1e-3) / 100 * strongest));
    widest_ = 2 * std::asin(std::min(1.0, std::sqrt(decay_) / (k * waist_)));
    for (const Direction barrier : around.barriers) {
        const auto [cosine, sine] = frame_.to_local(barrier);
        if (const double angle = std::atan2(sine, cosine); std::abs(angle) <= widest_) {
            cuts_.push_back(angle);
            grazing_weight_ = std::max(grazing_weight_, profile(angle));
        }
    }
    std::ranges::sort(cuts_);
}

double Beam::profile(double angle) const {
    return std::exp(-2 * b_ * std::pow(std::sin(angle / 2), 2));
}

Sample Beam::at(Point point, bool gradient) const {
    const Point local = frame_.to_local(point);
    const double along = k_ * local.x;
    const double across = k_ * local.y;
    const Complex shifted(along, -b_);
    Complex r = std::sqrt(shifted * shifted + across * across);
    r = r.imag() > 0.0 ? -r : r;
    // i (R + ib), in which the two terms nearly cancel
    const Complex sum = r - Complex(0.0, b_);
    const Complex exponent =
        sum == 0.0 ? 0.0 : Complex(2 * b_ * along, along * along + across * across) / sum;
    const ScaledBessel bessel = scaled_bessel(r);
    const Complex factor = weight_ * std::exp(exponent) / mean_;
    const Complex slope = gradient ? -k_ * factor * bessel.j1_over_z : 0.0;
    return {.u = factor * bessel.j0,
            .du_dx = slope * (frame_.axis.x * shifted - frame_.axis.y * across),
            .du_dy = slope * (frame_.axis.y * shifted + frame_.axis.x * across)};
}

/// Each segment is tried where it comes nearest to the axis.
double Beam::strongest_on(const Surroundings& around) const {
    double strongest = around.segments.empty() ? amplitude() : 0.0;
    for (const auto& [start, end] : around.segments) {
        const double first = frame_.to_local(start).y;
        const double last = frame_.to_local(end).y;
        const double part = first == last ? 0.0 : std::clamp(first / (first - last), 0.0, 1.0);
        const Point nearest{.x = start.x + part * (end.x - start.x),
                            .y = start.y + part * (end.y - start.y)};
        strongest = std::max(strongest, std::abs(at(nearest, false).u));
    }
    return weight_ == 0.0 ? 1.0 : std::min(strongest / amplitude(), 1.0);
}

double Beam::spread(Point point) const {
    const auto [along, across] = frame_.to_local(point);
    return std::min(std::hypot(along, across),
                    std::abs(across) + std::abs(along) * std::sin(std::min(widest_, pi / 2)));
}

std::optional<Interval> Beam::footprint(const Frame& line) const {
    const auto [cosine, sine] = line.to_local(frame_.axis);
    const double opening = std::tan(std::min(widest_, pi / 2));
    const double steepness = std::abs(sine) - std::abs(cosine) * opening;
    if (!(steepness > 0.1 * std::abs(sine))) {
        return std::nullopt;
    }
    const Point focus = line.to_local(frame_.origin);
    const double run = -focus.y / sine;
    const double half = (waist_ * std::sqrt(decay_) + std::abs(run) * opening) / steepness;
    return Interval{.start = focus.x + run * cosine - half, .end = focus.x + run * cosine + half};
}

std::vector<Beam::Node> Beam::trapezoid(double bandwidth) const {
    // An odd count has no node straight behind, which would be there twice.
    const double step = 2 * pi / (2 * std::ceil(bandwidth / 2) + 1);
    const auto last = static_cast<int>(widest_ / step);
    std::vector<Node> nodes;
    for (int n = -last; n <= last; ++n) {
        nodes.emplace_back(n * step, step);
    }
    return nodes;
}

std::vector<Beam::Node> Beam::gauss_between_cuts(double bandwidth) const {
    std::vector<Node> nodes;
    const auto add_panel = [&](double from, double to) {
        const double width = std::abs(to - from);
        const Rule& rule = gauss_legendre(
            static_cast<std::size_t>(least_nodes + nodes_a_radian * bandwidth * width));
        for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
            nodes.emplace_back(from + (to - from) * (1 + rule.nodes[n]) / 2,
                               width * rule.weights[n] / 2);
        }
    };
    // Towards a cut the panels shrink, since a reflection has a pole close to it.
    const auto add_graded = [&](double cut, double far) {
        while (std::abs(far - cut) > 2 * finest_angle_) {
            const double nearer = cut + (far - cut) / 4;
            add_panel(nearer, std::exchange(far, nearer));
        }
        add_panel(cut, far);
    };
    for (std::size_t piece = 0; piece <= cuts_.size(); ++piece) {
        const double low = piece > 0 ? cuts_[piece - 1] : -widest_;
        const double high = piece < cuts_.size() ? cuts_[piece] : widest_;
        const int panels =
            std::max(2, static_cast<int>(std::ceil(bandwidth * (high - low) / longest_turn)));
        const double width = (high - low) / panels;
        for (int panel = 0; panel < panels && width > 0.0; ++panel) {
            if (panel == 0 && piece > 0) {
                add_graded(low, low + width);
            } else if (panel + 1 == panels && piece < cuts_.size()) {
                add_graded(high, high - width);
            } else {
                add_panel(low + panel * width, low + (panel + 1) * width);
            }
        }
    }
    return nodes;
}

Terms Beam::waves(double spread) const {
    const double phase = k_ * spread;
    const double bandwidth =
        phase + k_ * waist_ * std::sqrt(decay_) + decay_ * (1 + std::cbrt(phase) / 4);
    check_count(bandwidth * widest_ * (is_cut() ? 1.0 : 1 / pi), waist_, spread);
    Terms terms;
    for (const auto& [angle, width] :
         is_cut() ? gauss_between_cuts(bandwidth) : trapezoid(bandwidth)) {
        const auto [x, y] = frame_.from_local({.x = std::cos(angle), .y = std::sin(angle)});
        const PlaneWave wave = PlaneWave::from_direction(x, y);
        const Direction d = wave.direction();
        if (!has_ground_ || d.y <= 0.0) {
            terms.push_back(
                {.weight =
                     weight_ * std::polar(width * profile(angle) / (2 * pi * mean_),
                                          -k_ * (d.x * frame_.origin.x + d.y * frame_.origin.y)),
                 .wave = wave});
        }
    }
    return terms;
}

}  // namespace screenwave::detail
