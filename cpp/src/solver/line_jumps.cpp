// The jumps across the strips of a line.
#include <algorithm>
#include <array>
#include <cmath>

#include "solver/free_waves.hpp"
#include "solver/line_solution.hpp"

namespace screenwave::detail {
namespace {

/// Within this part of a radian, or of 1/|b|, from a tip, the slope of an imperfect strip's field
/// is less accurate than the field itself.
constexpr double close_to_tip = 1e-2;

}  // namespace

void LineSolution::inner_jumps(double cell, std::size_t strip, std::span<const double> s,
                               std::span<Complex> of_u, std::span<Complex> of_du_dy) const {
    if (setup_->is_grating()) {
        static_cast<const GratingScattered&>(*scattered_)
            .jumps_in_cell(cell, strip, s, of_u, of_du_dy);
    } else if (!setup_->is_perfect()) {
        static_cast<const EdgeScattered&>(*scattered_).jumps(strip, s, of_u, of_du_dy);
    } else {
        const auto& screen =
            filling_ ? filled_.get([&] { return filling_(wave_.lighting); }) : scattered_;
        screen->density(strip, s, setup_->screen.boundary == Boundary::soft ? of_du_dy : of_u);
    }
}

Complex LineSolution::jump_from_field(Complex admittance, double s) const {
    const double k = setup_->screen.k;
    const std::array x{s, s};
    const std::array y{0.0, -0.0};
    std::array<Complex, 2> sides;
    static_cast<void>(scattered_->field({.x = x, .y = y, .u = sides, .du_dx = {}, .du_dy = {}}));
    Complex mean = (sides[0] + sides[1]) / 2.0;
    for (const auto& [weight, wave] : wave_.lighting.terms) {
        mean += weight * free_wave(wave, k, {.x = s, .y = 0.0}, false).u;
    }
    return Complex(0.0, -2 * k) * admittance * mean;
}

void LineSolution::strip_jumps(std::span<const double> s, std::span<Complex> of_u,
                               std::span<Complex> of_du_dy) const {
    const Screen& screen = setup_->screen;
    std::ranges::fill(of_u, 0.0);
    std::ranges::fill(of_du_dy, 0.0);
    std::array<double, block_size> cells;
    std::array<double, block_size> places;
    for (std::size_t n = 0; n < s.size(); ++n) {
        std::tie(cells[n], places[n]) = setup_->in_first_cell(s[n]);
    }
    // A method takes each run of points that lie inside one strip.
    for (std::size_t start = 0, end = 0; start < s.size(); start = end) {
        const auto strip =
            std::isfinite(s[start]) ? interval_at(screen.strips, places[start]) : std::nullopt;
        if (!strip) {
            ++end;
            continue;
        }
        const auto [left, right] = screen.strips[*strip];
        while (end < s.size() && cells[end] == cells[start] && places[end] > left &&
               places[end] < right) {
            phase_rounding(screen.k, std::abs(s[end++]), "the position s");
        }
        const Parity even(screen.material(*strip), true);
        if (end > start) {
            const std::size_t count = end - start;
            inner_jumps(cells[start], *strip, {&places[start], count}, of_u.subspan(start, count),
                        of_du_dy.subspan(start, count));
        } else {
            of_du_dy[end++] = even.is_perfect() ? infinity : 0.0;
        }
        const double close = close_to_tip / (screen.k * std::max(1.0, std::abs(even.admittance)));
        for (std::size_t n = start; n < end && !even.is_perfect() && !even.is_absent(); ++n) {
            if (std::min(places[n] - left, right - places[n]) <= close) {
                of_du_dy[n] = jump_from_field(even.admittance, s[n]);
            }
        }
    }
}

void LineSolution::to_stations(std::span<const double> s, std::span<Station> out) const {
    for (std::size_t n = 0; n < s.size(); ++n) {
        out[n] = !setup_->walls ? Station{.along = s[n], .reversed = false}
                                : setup_->walls->station_of(s[n]).value_or(
                                      Station{.along = infinity, .reversed = false});
    }
}

void LineSolution::jumps(std::span<const double> s, std::span<Complex> of_u,
                         std::span<Complex> of_du_dn) const {
    std::array<Station, block_size> stations;
    to_stations(s, stations);
    std::array<double, block_size> along;
    std::transform(stations.begin(), stations.begin() + std::ssize(s), along.begin(),
                   [](const Station& station) { return station.along; });
    strip_jumps({along.data(), s.size()}, of_u, of_du_dn);
    // Turning a wall round swaps its sides and turns its normal, which leaves [du/dn] as it is.
    for (std::size_t n = 0; n < s.size(); ++n) {
        of_u[n] *= stations[n].reversed ? -factor() : factor();
        of_du_dn[n] = scaled(factor(), of_du_dn[n]);
    }
}

void LineSolution::density(std::span<const double> s, std::span<Complex> out) const {
    const Screen& screen = setup_->screen;
    std::array<Complex, block_size> of_du_dn;
    jumps(s, out, {of_du_dn.data(), s.size()});
    std::array<Station, block_size> stations;
    const bool differ = screen.materials.size() > 1;
    to_stations(differ ? s : s.first(0), stations);
    for (std::size_t n = 0; n < s.size(); ++n) {
        const std::size_t strip =
            differ ? interval_at(screen.strips, stations[n].along).value_or(0) : 0;
        if (Parity(screen.material(strip), false).is_absent()) {
            out[n] = of_du_dn[n];
        }
    }
}

}  // namespace screenwave::detail
