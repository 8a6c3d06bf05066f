#include "galerkin/field.hpp"

#include <algorithm>
#include <cmath>

#include "galerkin/load.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// A point on the line is lifted by this fraction of the distance over which the field varies.
/// That changes nothing above rounding, and graded panels then find the jump in the gradient and
/// the principal value along the line like any other integral.
constexpr double least_height = 1e-15;

/// Nearer to grazing than this, Psi adds nothing and its detuning may underflow.
constexpr double least_sine = 1e-40;
/// Over fewer radians, two paths of Psi would cancel each other.
constexpr double least_optics_descent = 1.0;

/// A checkpoint costs a tenth as much as a strip.
constexpr std::size_t points_between_checks = 8;
/// Fewer points would not repay the making of the shortcuts.
constexpr std::size_t many_points = 64;
/// Edges whose series would take more than this in all go without.
constexpr double most_bytes_of_rays = 64e6;

/// Psi's, as each edge sees it.
std::array<Carrier, 2> carriers_of(Direction wave) {
    const auto [left, right] = detunings(wave);
    return {Carrier{0.5 * right, 0.5 * left}, Carrier{0.5 * left, 0.5 * right}};
}

constexpr std::array<Complex, 1> unit_amplitude{1.0};

}  // namespace

/// The sum over all the strips, at one point after another.
class Field::PointSum {
  public:
    PointSum(const Density& density, std::span<const EdgeWave> edges, const Shortcuts& shortcuts,
             bool with_gradient)
        : density_(density),
          edges_(edges),
          shortcuts_(shortcuts),
          carriers_(carriers_of(density.wave())),
          sources_(with_gradient),
          edge_paths_(density.layout().elements[0].back().terms - 1, with_gradient),
          optics_paths_(0, with_gradient) {}

    void write(const detail::FieldBlock& block, std::size_t index) {
        const Layout& layout = density_.layout();
        const double k = layout.screen.k;
        const Direction wave = density_.wave();
        const double rise = std::abs(wave.y);
        const double x = block.x[index];
        const double y = k * std::abs(block.y[index]);
        psi_ = optics_density(wave) * std::polar(1.0, wave.x * k * x);
        whole_line_ = false;
        for (std::size_t strip = 0; strip < layout.count(); ++strip) {
            add_strip(strip, x, y);
        }

        const Complex plane = whole_line_ ? std::polar(1.0, wave.x * k * x + rise * y) : 0.0;
        const Potential total = sources_.take() + edge_paths_.take() + optics_paths_.take();
        const auto scattered = [&](ComplexPack part, Complex plane_factor) {
            return Complex(0.0, -0.25) * sum(part) - plane_factor * plane;
        };
        block.u[index] = scattered(total.value, 1.0);
        if (!block.du_dx.empty()) {
            block.du_dx[index] = k * scattered(total.along, {0.0, wave.x});
            block.du_dy[index] =
                std::copysign(k, block.y[index]) * scattered(total.across, {0.0, rise});
        }
    }

  private:
    /// The right edge sees the strip in a mirror, so that xi runs from it towards the left.
    void add_strip(std::size_t strip, double x, double height) {
        const Layout& layout = density_.layout();
        const double start = layout.screen.k * (layout.screen.strips[strip].start - x);
        const double end = layout.screen.k * (layout.screen.strips[strip].end - x);
        const double to_tip =
            std::max(std::min(std::abs(start), std::abs(end)), layout.elements[strip][0].end);
        const double y = std::max(height, least_height * std::min(1.0, to_tip));
        const std::array near{Station::at(start, y), Station::at(-end, y)};
        const std::array far{near[1].mirrored(), near[0].mirrored()};
        if (strip < shortcuts_.strips.size() &&
            shortcuts_.strips[strip].add(near[0], far[0], y, sources_)) {
            return;
        }
        const ComplexPack factors = simd::cis(Pack{-start, end});
        for (std::size_t edge = 0; edge < 2; ++edge) {
            const std::size_t index = 2 * strip + edge;
            edges_[index].add({edge_wave, y, senses[edge], factors[edge]}, near[edge], far[edge],
                              index < shortcuts_.edges.size() ? std::span(shortcuts_.edges[index])
                                                              : std::span<const RaySeries>(),
                              sources_, edge_paths_);
        }
        if (std::abs(density_.wave().y) > least_sine) {
            add_optics(near, far, y, layout.length(strip));
        }
    }

    /// Psi's phase rises on both sides of its minimum, and each edge looks along one of them.
    void add_optics(const std::array<Station, 2>& near, const std::array<Station, 2>& far, double y,
                    double length) {
        const std::array zone_ends{carriers_[0].zone_end(y), carriers_[1].zone_end(y)};
        const bool holds_zone = far[0].xi > zone_ends[0] && far[1].xi > zone_ends[1];
        whole_line_ = whole_line_ || holds_zone;
        Stretch stretch(near[0].xi, far[0].xi, length);
        for (std::size_t edge = 0; edge < 2; ++edge) {
            if (far[edge].xi <= zone_ends[edge]) {
                continue;
            }
            const Carrier carrier = carriers_[edge];
            const auto descend = [&](const Station& from, Complex factor) {
                optics_paths_.add({carrier, y, senses[edge], factor}, from, {unit_amplitude},
                                  shortcuts_.optics.empty() ? nullptr : &shortcuts_.optics[edge]);
            };
            const bool all = near[edge].xi >= zone_ends[edge];
            const Station from = all ? near[edge] : Station::at(zone_ends[edge], y);
            if (holds_zone) {
                descend(far[edge], -psi_);
            } else if (carrier.phase(far[edge]) - carrier.phase(from) >= least_optics_descent) {
                descend(far[edge], -psi_);
                descend(from, psi_);
                if (edge == 0) {
                    stretch.high = all ? stretch.low : from.xi - stretch.xi_at_zero;
                } else {
                    stretch.low = all ? stretch.high : -from.xi - stretch.xi_at_zero;
                }
            }
        }
        if (!holds_zone) {
            sources_.add_panels({carriers_[0], y, senses[0], psi_}, stretch, {unit_amplitude});
        }
    }

    static constexpr std::array senses{1.0, -1.0};

    const Density& density_;
    std::span<const EdgeWave> edges_;
    const Shortcuts& shortcuts_;
    std::array<Carrier, 2> carriers_;
    /// At the foot of the point.
    Complex psi_;
    /// Whether a strip holds all of Psi's stationary zone, and so gives a whole line's plane wave.
    bool whole_line_ = false;
    LineSources sources_;
    Descents edge_paths_;
    Descents optics_paths_;
};

Field::Field(const Density& density) : density_(density) {
    const Layout& layout = density.layout();
    edges_.reserve(2 * layout.count());
    for (std::size_t edge = 0; edge < 2 * layout.count(); ++edge) {
        edges_.emplace_back(layout.elements[edge / 2], density.series(edge / 2, edge % 2));
    }
}

Field::Shortcuts Field::find_shortcuts() const {
    Shortcuts shortcuts;
    for (const Carrier carrier : carriers_of(density_.wave())) {
        shortcuts.optics.emplace_back(carrier, PathAmplitude{unit_amplitude});
    }
    double bytes = 0.0;
    for (const EdgeWave& edge : edges_) {
        bytes += edge.bytes_of_rays();
        if (bytes > most_bytes_of_rays) {
            break;
        }
        shortcuts.edges.push_back(edge.rays());
    }
    for (std::size_t strip = 0; strip < density_.layout().count(); ++strip) {
        shortcuts.strips.emplace_back(density_, strip);
        detail::checkpoint();
    }
    return shortcuts;
}

void Field::evaluate(const detail::FieldBlock& block) const {
    const Shortcuts none;
    const Shortcuts& shortcuts =
        block.points_in_all < many_points ? none : shortcuts_.get([&] { return find_shortcuts(); });
    PointSum sum(density_, edges_, shortcuts, !block.du_dx.empty());
    for (std::size_t index = 0; index < block.x.size(); ++index) {
        sum.write(block, index);
        if (index % points_between_checks == 0) {
            detail::checkpoint();
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
