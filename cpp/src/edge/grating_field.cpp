#include "edge/grating_field.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "base/message.hpp"
#include "base/resources.hpp"
#include "edge/field.hpp"
#include "edge/near_line.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

using detail::block_size;

/// A near point needs the cells within at most two periods, which with one more to make them whole
/// is half of the reach.
constexpr int most_cells = 3;
constexpr double seconds_an_order = 4e-9;
constexpr std::size_t packs_between_checks = 65536;

double near_height_of(const Edges& edges) {
    const double period = edges.k * edges.period;
    return std::min(period / 20, height_within(2 * period));
}

}  // namespace

GratingField::GratingField(const GratingWave& wave)
    : wave_(wave),
      response_(wave.response()),
      edges_(*response_.edges),
      near_height_(near_height_of(edges_)) {}

double GratingField::seconds(const Edges& edges, const Modes& modes) {
    const double near = 1e-8 * static_cast<double>(modes.unknowns());
    return near + seconds_an_order * (100 + edges.k * edges.period / std::numbers::pi);
}

Complex GratingField::shift(double cells) const {
    return std::polar(1.0, edges_.k * edges_.period * response_.planes.front().cosine.xi * cells);
}

void GratingField::add(const detail::FieldBlock& block, Complex weight) const {
    const double period = edges_.period;
    std::array<double, block_size> x;
    std::array<Complex, block_size> factors;
    // The first and last cells of each point, in one number that is negative for a far point.
    std::array<int, block_size> kinds;
    for (std::size_t n = 0; n < block.x.size(); ++n) {
        const double cell = std::floor((block.x[n] - edges_.positions.front()) / period);
        x[n] = std::fma(-cell, period, block.x[n]);
        factors[n] = weight * shift(cell);
        const double height = edges_.k * std::abs(block.y[n]);
        const double margin = distance_needed(height) / edges_.k;
        const auto cells = [&](double distance) {
            return static_cast<int>(
                std::clamp(std::ceil(distance / period), 0.0, 1.0 * most_cells));
        };
        kinds[n] = height > near_height_
                       ? -1
                       : (most_cells + 1) * cells(edges_.positions.front() - (x[n] - margin)) +
                             cells(x[n] + margin - edges_.positions.back());
    }
    detail::FieldBlock reduced = block;
    reduced.x = {x.data(), block.x.size()};
    for (int kind = -1; kind < (most_cells + 1) * (most_cells + 1); ++kind) {
        add_at_some(
            reduced, [&](std::size_t n) { return kinds[n] == kind; },
            [&](const detail::FieldBlock& some, const auto& indices) {
                const Points points(some, edges_.k, 0.0);
                FieldSums total;
                points.clear(total);
                kind < 0
                    ? add_far(points, total)
                    : add_near(points, -(kind / (most_cells + 1)), kind % (most_cells + 1), total);
                add_sums(edges_, total, some, [&](std::size_t n) { return factors[indices[n]]; });
            });
    }
}

void GratingField::add_near(const Points& points, int first_cell, int last_cell,
                            FieldSums& total) const {
    Points moved = points;
    FieldSums sums;
    for (int cell = first_cell; cell <= last_cell; ++cell) {
        moved.origin = -cell * edges_.period;
        points.clear(sums);
        add_field(response_, edges_.all, moved, sums);
        const ComplexPack factor = simd::broadcast(shift(cell));
        for (std::size_t pack = 0; pack < points.packs(); ++pack) {
            total[pack].add(factor, sums[pack]);
        }
    }
    add_entering_modes(response_, 0, 1.0, shift(first_cell), first_cell * edges_.period, points,
                       total);
    add_entering_modes(response_, edges_.positions.size() - 1, -1.0, shift(last_cell),
                       last_cell * edges_.period, points, total);
    for (const PlaneSource& plane : response_.planes) {
        const bool is_incident = &plane == &response_.planes.front();
        add_free_wave(edges_, points, plane.weight - (is_incident ? wave_.trace() : 0.0),
                      plane.cosine.xi, plane.sine, 0.0, total);
    }
}

std::array<std::int64_t, 2> GratingField::orders_reaching(double height) const {
    const double decay = std::min(3 - std::log(response_.modes->epsilon()), 38.0);
    const auto [first, last] = wave_.orders().nearest(std::hypot(1.0, decay / height));
    return {first, last};
}

GratingField::Table GratingField::make_table() const {
    const auto [first, last] = orders_reaching(near_height_);
    const auto count = static_cast<std::size_t>(last - first + 1);
    detail::require_memory(
        2.0 * sizeof(Complex) * static_cast<double>(count),
        detail::message("the field of a grating's ", count, " orders, away from its line,"),
        "ask only for orders, or for points within half the square root of a wavelength times the "
        "period");
    Table table{.first = first, .amplitudes = Matrix(count, 1), .sines = Matrix(count, 1)};
    const std::size_t blocks = (count + block_size - 1) / block_size;
    const double seconds = 1e-7 * block_size * static_cast<double>(edges_.strips);
    detail::parallel_for(blocks, seconds, [&, lowest = first](std::size_t block) {
        const std::size_t start = block * block_size;
        const std::size_t size = std::min(block_size, count - start);
        std::array<std::int64_t, block_size> indices;
        std::array<Complex, block_size> values;
        std::iota(indices.begin(), indices.end(), lowest + static_cast<std::int64_t>(start));
        wave_.amplitudes({indices.data(), size}, values);
        for (std::size_t n = 0; n < size; ++n) {
            table.amplitudes.set(start + n, 0, values[n]);
            table.sines.set(start + n, 0, wave_.orders().sine(indices[n]));
        }
    });
    return table;
}

void GratingField::add_far(const Points& points, FieldSums& total) const {
    using simd::width;
    const Table& table = table_.get([&] { return make_table(); });
    const double cosine = response_.planes.front().cosine.xi;
    const double spacing = wave_.orders().shift(1);
    for (std::size_t n = 0; n < points.count; ++n) {
        detail::checkpoint();
        const double x = points.x[n / width][n % width];
        const double height = points.height[n / width][n % width];
        const double turn = 2 * std::numbers::pi * (x / edges_.period);
        const auto [first, last] = orders_reaching(height);
        FieldPack sum{};
        for (auto pack = static_cast<std::size_t>(first - table.first) / width;
             pack <= static_cast<std::size_t>(last - table.first) / width; ++pack) {
            if (pack % packs_between_checks == 0) {
                detail::checkpoint();
            }
            const Pack order =
                simd::count_from(table.first + static_cast<std::int64_t>(pack * width));
            const ComplexPack sine = table.sines.view().pack(pack);
            ComplexPack term =
                table.amplitudes.view().pack(pack) * simd::cis(order * turn + height * sine.re);
            if (simd::any(sine.im > 0.0)) {
                term = simd::exp(-height * sine.im) * term;
            }
            sum.u += term;
            if (points.gradient) {
                sum.along += (cosine + spacing * order) * times_i(term);
                sum.across += sine * times_i(term);
            }
        }
        const Complex phase = std::polar(1.0, edges_.k * x * cosine);
        FieldPack& target = total[n / width];
        target.u.set(n % width, phase * simd::sum(sum.u));
        target.along.set(n % width, phase * simd::sum(sum.along));
        target.across.set(n % width, phase * simd::sum(sum.across));
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
