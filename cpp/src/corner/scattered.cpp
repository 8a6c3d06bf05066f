#include "corner/scattered.hpp"

#include <limits>
#include <utility>

#include "base/parallel.hpp"
#include "corner/field.hpp"
#include "corner/power.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

Value scattered_at(Diffraction& diffraction, const Lighting& lighting, Point point) {
    const rays::Spot spot = lighting.setting().twin().locate(point);
    const Value waves = diffraction.at(spot);
    const Value optics = lighting.scattered(point, spot.at);
    return {.u = waves.u + optics.u, .x = waves.x + optics.x, .y = waves.y + optics.y};
}

}  // namespace

Scattered::Scattered(Spectra spectra, std::size_t unknowns, double error,
                     std::optional<Shortfall> shortfall)
    : spectra_(std::move(spectra)),
      far_field_(spectra_),
      unknowns_(unknowns),
      error_(error),
      shortfall_(std::move(shortfall)) {}

void Scattered::write(const Value& value, const detail::FieldBlock& block, std::size_t n) const {
    const double strength = spectra_.lighting().strength();
    block.u[n] = strength * value.u;
    if (!block.du_dx.empty()) {
        block.du_dx[n] = strength * spectra_.setting().k * value.x;
        block.du_dy[n] = strength * spectra_.setting().k * value.y;
    }
}

void Scattered::field(const detail::FieldBlock& block) const {
    const bool with_gradient = !block.du_dx.empty();
    const WaveTable* table = nullptr;
    if (block.points_in_all > detail::block_size) {
        table =
            &tables_[with_gradient ? 1 : 0].get([&] { return WaveTable(spectra_, with_gradient); });
    }
    Diffraction diffraction(spectra_, with_gradient, table, block.points_in_all);
    for (std::size_t n = 0; n < block.x.size(); ++n) {
        write(scattered_at(diffraction, spectra_.lighting(), {.x = block.x[n], .y = block.y[n]}),
              block, n);
        detail::checkpoint();
    }
}

void Scattered::incident_field(const detail::FieldBlock& block) const {
    for (std::size_t n = 0; n < block.x.size(); ++n) {
        write(spectra_.lighting().incident({.x = block.x[n], .y = block.y[n]}), block, n);
        detail::checkpoint();
    }
}

void Scattered::far_field(std::span<const Direction> directions, std::span<Complex> out) const {
    far_field_.evaluate(directions, out);
    for (Complex& value : out) {
        value *= spectra_.lighting().strength();
    }
}

detail::Jumps Scattered::jumps(std::size_t segment, double from_start, double to_end) const {
    const Setting& setting = spectra_.setting();
    const detail::Segment& wall = setting.twin().layout().segments[segment];
    const bool is_soft = setting.network->reflection() < 0.0;
    Diffraction diffraction(spectra_, is_soft);
    const auto on_side = [&](bool on_left) -> Complex {
        const rays::Spot spot = setting.twin().beside(segment, on_left, from_start, to_end);
        const Value waves = diffraction.at(spot);
        const Value optics = spectra_.lighting().total(spot.at);
        const auto [x, y] = wall.normal();
        return !is_soft ? waves.u + optics.u
               : std::isinf(waves.x.real())
                   ? waves.x
                   : setting.k * (x * (waves.x + optics.x) + y * (waves.y + optics.y));
    };
    const Complex left = on_side(true);
    const Complex right = wall.backing == detail::Backing::fluid ? on_side(false) : 0.0;
    const Complex jump = std::isinf(left.real()) || std::isinf(right.real())
                             ? std::numeric_limits<double>::infinity()
                             : spectra_.lighting().strength() * (left - right);
    return is_soft ? detail::Jumps{.of_field = 0.0, .of_normal_derivative = jump}
                   : detail::Jumps{.of_field = jump, .of_normal_derivative = 0.0};
}

std::optional<double> Scattered::cross_section() const {
    const Lighting& lighting = spectra_.lighting();
    Diffraction diffraction(spectra_, false);
    double total = 0.0;
    for (const Light& light : lighting.lights()) {
        Complex answer;
        if (light.is_plane()) {
            const Direction forward = light.bare.back().axis.rough();
            far_field_.evaluate({&forward, 1}, {&answer, 1});
            answer *= spectra_.setting().carried({}, light.bare.back().reflections);
        } else {
            answer = scattered_at(diffraction, lighting, std::get<Point>(light.wave)).u -
                     Complex(0, 1 / (4 * pi)) * overlap(spectra_, far_field_, light);
        }
        total += (std::conj(light.weight) * answer).imag();
        detail::checkpoint();
    }
    return std::max(total, 0.0) * lighting.strength() * lighting.strength() / spectra_.setting().k;
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
