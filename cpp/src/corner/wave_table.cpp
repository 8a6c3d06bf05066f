#include "corner/wave_table.hpp"

#include <algorithm>
#include <array>

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

constexpr std::size_t most_terms = 24;
/// The natural logarithm of the factor by which coefficients fall.
constexpr double fall_a_term = 1.7;
/// Of distance, from this power of two of the twin's unit.
constexpr std::size_t bands = 8;
constexpr int lowest_power = -8;
constexpr std::size_t most_halvings = 10;
/// Closer to a boundary than this, only exact arithmetic can tell a point's side.
constexpr double tie = 1e-12;

/// The first `count`, and then zeros.
std::array<double, most_terms> chebyshev_polynomials(double x, std::size_t count) {
    std::array<double, most_terms> values{1.0, x};
    for (std::size_t n = 2; n < count; ++n) {
        values[n] = 2 * x * values[n - 1] - values[n - 2];
    }
    return values;
}

}  // namespace

WaveTable::WaveTable(const Spectra& spectra, bool with_gradient)
    : spectra_(spectra),
      with_gradient_(with_gradient),
      terms_(std::min(most_terms, 2 + static_cast<std::size_t>(spectra.decay() / fall_a_term))),
      analysis_(terms_),
      sheets_(std::make_unique<detail::Lazy<Sheet>[]>(spectra.setting().corners.size())) {}

WaveTable::Sheet WaveTable::sheet_of(std::size_t wedge) const {
    const double opening = spectra_.setting().corners[wedge].opening;
    std::vector<double> boundaries{0.0, opening};
    for (const Incoming& incoming : spectra_.incoming(wedge)) {
        for (const double beyond : {pi, -pi}) {
            boundaries.push_back(folded(incoming.arrival->from.angle + beyond, opening));
        }
    }
    std::ranges::sort(boundaries);
    boundaries.erase(std::unique(boundaries.begin(), boundaries.end()), boundaries.end());
    const std::size_t ends = 2 * (boundaries.size() - 1);
    return {.boundaries = std::move(boundaries),
            .ends = std::make_unique<detail::Lazy<Cells>[]>(ends)};
}

std::optional<Value> WaveTable::at(std::size_t wedge, double theta, double distance,
                                   double points) const {
    const double octaves = std::log2(distance) - lowest_power;
    if (octaves < 0.0 || octaves >= 2 * bands) {
        return std::nullopt;
    }
    const auto band = static_cast<std::size_t>(octaves / 2);
    const double nearest = std::ldexp(1.0, 2 * static_cast<int>(band) + lowest_power);

    const Sheet& sheet = sheets_[wedge].get([&] { return sheet_of(wedge); });
    const auto above =
        std::upper_bound(sheet.boundaries.begin() + 1, sheet.boundaries.end() - 1, theta);
    const bool from_above = *above - theta < theta - above[-1];
    const double boundary = from_above ? *above : above[-1];
    const double offset = from_above ? boundary - theta : theta - boundary;
    const double transition = 0.75 / std::sqrt(spectra_.setting().unit * nearest);
    double outer = (*above - above[-1]) / 2;
    std::size_t halvings = 0;
    for (; outer > transition && 2 * offset < outer && halvings < most_halvings; ++halvings) {
        outer /= 2;
    }
    const double half_width = outer > transition ? outer / 4 : outer / 2;
    // Maps are mostly a few spans wide, and a cell costs about a path for each term.
    const double share = half_width / pi * std::min(0.5, 4 * nearest * nearest);
    if (offset < tie || halvings == most_halvings ||
        2 * points * share < static_cast<double>(terms_)) {
        return std::nullopt;
    }
    const double middle = boundary + (from_above ? half_width - outer : outer - half_width);
    const auto end =
        2 * static_cast<std::size_t>(above - sheet.boundaries.begin() - 1) + (from_above ? 1 : 0);
    const Cells& cells = sheet.ends[end].get(
        [] { return std::make_unique<detail::Lazy<Cell>[]>(most_halvings * bands); });
    const Cell& cell = cells[halvings * bands + band].get(
        [&] { return tabulate(wedge, middle, half_width, nearest); });
    if (cell.empty()) {
        return std::nullopt;
    }

    const auto across = chebyshev_polynomials((theta - middle) / half_width, terms_);
    const auto along = chebyshev_polynomials(octaves - 2 * static_cast<double>(band) - 1, terms_);
    std::array<Complex, 3> values{};
    for (std::size_t part = 0; part < cell.size(); ++part) {
        const algebra::ConstView coefficients = cell[part].view();
        ComplexPack total{};
        for (std::size_t pack = 0; pack < coefficients.packs(); ++pack) {
            ComplexPack row{};
            for (std::size_t degree = 0; degree < terms_; ++degree) {
                row += along[degree] * coefficients.column(degree).pack(pack);
            }
            total = multiply_add(simd::load(&across[pack * simd::width]), row, total);
        }
        values[part] = sum(total);
    }
    return Value{.u = values[0], .x = values[1], .y = values[2]};
}

WaveTable::Cell WaveTable::tabulate(std::size_t wedge, double middle, double half_width,
                                    double nearest) const {
    const Setting& setting = spectra_.setting();
    const double shortest = setting.unit * nearest;
    Cell cell(with_gradient_ ? 3 : 1, algebra::Matrix(terms_, terms_));
    std::array<double, most_terms> nodes{};
    std::array<double, most_terms> lengths{};
    for (std::size_t n = 0; n < terms_; ++n) {
        nodes[n] = std::cos(algebra::chebyshev_angle(n, terms_));
        lengths[n] = shortest * std::exp2(1 + nodes[n]);
    }
    PathIntegral integral(spectra_, with_gradient_);
    for (std::size_t row = 0; row < terms_; ++row) {
        integral.aim(wedge, rays::bearing_at(middle + half_width * nodes[row]), shortest,
                     4 * shortest);
        for (std::size_t column = 0; column < terms_; ++column) {
            const auto [u, x, y] = integral.at(lengths[column]);
            for (std::size_t part = 0; part < cell.size(); ++part) {
                cell[part].set(row, column, part == 0 ? u : part == 1 ? x : y);
            }
        }
    }
    const double allowed =
        std::exp(-spectra_.decay()) * spectra_.lighting().amplitude(wedge, 4 * shortest);
    for (std::size_t part = 0; part < cell.size(); ++part) {
        const double tail = analysis_.to_coefficients(cell[part]);
        if (!(tail <= allowed * (part == 0 ? 1.0 : 1 + 1 / shortest))) {
            return {};
        }
    }
    return cell;
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
