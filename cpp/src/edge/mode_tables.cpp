#include "edge/mode_tables.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/parallel.hpp"
#include "edge/costs.hpp"
#include "edge/half_plane.hpp"
#include "edge/refine.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

constexpr std::size_t counting_sample = 512;
/// The logarithm of the factor by which each further term is smaller.
constexpr double digits_a_term = 2.0;
/// Series that have not converged are tried once more, with so many further terms.
constexpr std::size_t further_terms = 5;
/// An edge's series costs as much as this share of its nodes would, given the half-plane fields.
constexpr double share_of_series = 0.1;
/// Of the half-plane fields that only show how large a cell's values are.
constexpr double rough_error = 1e-5;
/// So many nodes' half-plane fields stay in the first cache.
constexpr std::size_t nodes_at_once = 32;

std::size_t terms_for(double ratio, std::size_t most) {
    const double terms = std::ceil(std::log(std::max(ratio, 1.0)) / digits_a_term) + 2;
    return static_cast<std::size_t>(std::min(terms, static_cast<double>(most)));
}

}  // namespace

/// The sums of some edges at the same points, with a column for each component of each edge.
class ModeTables::Sampler {
  public:
    Sampler(const Response& response, std::span<const std::size_t> edges, std::size_t components)
        : edges_(*response.edges), count_(edges.size()), gradient_(components > 1) {
        for (const std::size_t edge : edges) {
            for (const Arrival& arrival : response.radiating(edge)) {
                if (arrival.count > 0) {
                    Kind& kind = kind_of(edge, arrival);
                    if (arrival.count > kind.arrival.count) {
                        kind.edge = edge;
                        kind.arrival = arrival;
                    }
                }
            }
        }
        for (Kind& kind : kinds_) {
            kind.residues = Matrix(kind.arrival.count, components * count_);
            most_ = std::max(most_, kind.arrival.count);
        }
        for (std::size_t n = 0; n < count_; ++n) {
            for (const Arrival& arrival : response.radiating(edges[n])) {
                if (arrival.count > 0) {
                    fill(kind_of(edges[n], arrival).residues, n, edges[n], arrival);
                }
            }
        }
    }

    /// place(n) gives the two coordinates of point n.
    template <class Place>
    [[nodiscard]] Matrix at(std::size_t points, double error, const Place& place) const {
        const ModeSummer summer(edges_, error);
        Matrix values(points, (gradient_ ? 3 : 1) * count_);
        Matrix own(nodes_at_once, most_);
        Matrix other(nodes_at_once, gradient_ ? most_ : 0);
        for (std::size_t first = 0; first < points; first += nodes_at_once) {
            detail::checkpoint();
            const std::size_t rows =
                simd::packs_for(std::min(nodes_at_once, points - first)) * simd::width;
            const View out = values.view().row_range(first, rows);
            for (const Kind& kind : kinds_) {
                for (std::size_t row = 0; row < rows; row += simd::width) {
                    const auto coordinate = [&](bool is_first) {
                        return simd::gather(first + row, points, [&](std::size_t n) {
                            return place(n)[is_first ? 0 : 1];
                        });
                    };
                    summer.write_terms(kind.edge, kind.arrival, coordinate(kind.onto_strip),
                                       coordinate(!kind.onto_strip),
                                       own.view().row_range(row, simd::width),
                                       other.view().row_range(row, simd::width));
                }
                const std::size_t modes = kind.arrival.count;
                const std::size_t columns = (gradient_ ? 2 : 1) * count_;
                add_product(out.corner(rows, columns), 1.0, own.view().corner(rows, modes),
                            kind.residues.view());
                if (gradient_) {
                    add_product(out.block(0, columns, rows, count_), 1.0,
                                other.view().corner(rows, modes),
                                kind.residues.view().block(0, columns, modes, count_));
                }
            }
        }
        return values;
    }

  private:
    /// Arrivals with the same half-plane fields, and the one of them that has the most modes.
    struct Kind {
        bool onto_strip;
        std::size_t edge;
        Arrival arrival;
        Matrix residues;
    };

    Kind& kind_of(std::size_t edge, const Arrival& arrival) {
        const bool onto_strip = arrival.travel == edges_.side(edge);
        const auto found = std::ranges::find_if(kinds_, [&](const Kind& kind) {
            return kind.arrival.family == arrival.family && kind.onto_strip == onto_strip;
        });
        return found != kinds_.end() ? *found
                                     : kinds_.emplace_back(Kind{onto_strip, edge, arrival, {}});
    }

    void fill(Matrix& residues, std::size_t column, std::size_t edge,
              const Arrival& arrival) const {
        for (std::size_t m = 0; m < arrival.count; ++m) {
            const Complex residue = arrival.residues(m);
            residues.set(m, column, residue);
            if (gradient_) {
                const Complex xi =
                    arrival.travel * (1.0 + Complex(0.0, 1.0) * arrival.family->rates(m));
                residues.set(m, count_ + column, xi * residue);
                residues.set(m, 2 * count_ + column,
                             ModeSummer::dual_factor(edges_, edge, arrival, m) * residue);
            }
        }
    }

    const Edges& edges_;
    std::size_t count_;
    bool gradient_;
    std::vector<Kind> kinds_;
    std::size_t most_ = 0;
};

ModeTables::ModeTables(const Response& response, const EdgeRange& range,
                       const detail::FieldBlock& all, std::span<const Index> indices, double error)
    : response_(response),
      edges_(*response.edges),
      range_(range),
      components_(all.du_dx.empty() ? 1 : 3),
      tables_(range.end - range.first) {
    // A neighbour at the distance l is a singularity at i sqrt(l).
    for (std::size_t edge = range.first; edge < range.end; ++edge) {
        unit_ = std::min(unit_, std::sqrt(edges_.tip_scale(edge)));
    }
    const std::vector<Order> orders = choose_cells(all, indices);
    detail::parallel_for(orders.size(), 200 * Work(response).edge_seconds(false),
                         [&](std::size_t n) { make(orders[n], error); });
    for (OfEdge& table : tables_) {
        for (std::uint8_t& number : table.numbers) {
            number = number > 0 && table.cells[number - 1].empty() ? 0 : number;
        }
    }
}

ModeTables::Places ModeTables::locate(std::size_t edge, Pack behind, Pack ahead) const {
    const auto split = [&](Pack value, Pack& within) {
        const Pack scaled = value * (1 / unit_);
        // The last octave has no end, and never a series.
        const simd::Bits bits = simd::to_bits(
            simd::min(simd::max(scaled, simd::broadcast(0.5)), simd::broadcast(0x1p30)));
        const simd::Bits octave = (bits >> simd::mantissa_bits) - (simd::exponent_bias - 1);
        within =
            2.0 * (scaled < 1.0 ? scaled + 1.0
                                : simd::from_bits(bits - ((octave - 1) << simd::mantissa_bits))) -
            3.0;
        return octave;
    };
    const bool rightward = edges_.side(edge) > 0.0;
    Places places{};
    places.keys = octaves * split(rightward ? behind : ahead, places.first) +
                  split(rightward ? ahead : behind, places.second);
    return places;
}

std::vector<ModeTables::Order> ModeTables::choose_cells(const detail::FieldBlock& all,
                                                        std::span<const Index> indices) {
    const std::size_t sample = std::min(counting_sample, indices.size());
    std::vector<double> x(sample);
    std::vector<double> y(sample);
    for (std::size_t n = 0; n < sample; ++n) {
        const Index index = indices[scattered_index(n, sample, indices.size())];
        x[n] = all.x[index];
        y[n] = edges_.k * std::abs(all.y[index]);
    }
    const double share = static_cast<double>(indices.size()) / static_cast<double>(sample);
    const double nodes = std::pow(terms_for(1e-4 / response_.modes->epsilon(), most_terms), 2);

    struct Demand {
        std::vector<std::size_t> edges;
        double points = 0.0;
    };
    std::map<std::size_t, Demand> demands;
    for (std::size_t edge = range_.first; edge < range_.end; ++edge) {
        std::array<std::uint16_t, octaves * octaves> counts{};
        for (std::size_t first = 0; first < sample; first += simd::width) {
            const Parabolic point = Parabolic::at(
                edges_.k * (simd::gather(first, sample, [&](std::size_t n) { return x[n]; }) -
                            edges_.positions[edge]),
                simd::gather(first, sample, [&](std::size_t n) { return y[n]; }));
            const simd::Bits keys = locate(edge, point.behind, point.ahead).keys;
            for (std::size_t lane = 0; lane < std::min(simd::width, sample - first); ++lane) {
                ++counts[keys[lane]];
            }
        }
        for (std::size_t key = 0; key < (octaves - 1) * octaves; ++key) {
            if (const double spare = share * counts[key] - share_of_series * nodes;
                spare > 0.0 && key % octaves + 1 < octaves) {
                demands[key].edges.push_back(edge);
                demands[key].points += spare;
            }
        }
    }

    std::vector<Order> orders;
    for (auto& [key, demand] : demands) {
        std::erase_if(demand.edges, [&](std::size_t edge) {
            return tables_[edge - range_.first].cells.size() == most_cells;
        });
        std::set<std::size_t> materials;
        for (const std::size_t edge : demand.edges) {
            materials.insert(edges_.family_at(edge));
        }
        if (materials.empty() || demand.points < nodes * static_cast<double>(materials.size())) {
            continue;
        }
        for (const std::size_t edge : demand.edges) {
            OfEdge& table = tables_[edge - range_.first];
            table.cells.emplace_back();
            table.numbers[key] = static_cast<std::uint8_t>(table.cells.size());
        }
        orders.push_back({.key = key, .edges = std::move(demand.edges)});
    }
    return orders;
}

double ModeTables::coordinate(std::size_t octave, double within) const {
    return unit_ *
           (octave == 0 ? (1 + within) / 2 : std::ldexp(3 + within, static_cast<int>(octave) - 2));
}

void ModeTables::make(const Order& order, double error) {
    const Sampler sampler(response_, order.edges, components_);
    const Matrix corners = sampler.at(4, rough_error, [&](std::size_t n) {
        return std::array{coordinate(order.key / octaves, n % 2 == 0 ? -0.9 : 0.9),
                          coordinate(order.key % octaves, n / 2 == 0 ? -0.9 : 0.9)};
    });
    double square = error * error;
    for (std::size_t n = 0; n < 4 * corners.columns(); ++n) {
        square = std::max(square, std::norm(corners(n % 4, n / 4)));
    }
    const double size = std::sqrt(square);
    // No series need be better than the plain sum, whose complex modes are exact to rounding.
    const double least = edges_.is_perfect()
                             ? std::min(ModeSummer::error_for(*response_.modes), rough_error)
                             : rounding_floor;
    const double allowed = std::max(error, least * size);
    const double relative = std::clamp(allowed / (4 * size), least, rough_error);
    const std::size_t terms = terms_for(size / allowed, most_terms - further_terms);
    const Order failed = fit(order, sampler, terms, allowed, relative);
    if (!failed.edges.empty()) {
        fit(failed, Sampler(response_, failed.edges, components_), terms + further_terms, allowed,
            relative);
    }
}

ModeTables::Order ModeTables::fit(const Order& order, const Sampler& sampler, std::size_t terms,
                                  double allowed, double relative) {
    std::array<std::array<double, most_terms>, 2> nodes{};
    for (std::size_t n = 0; n < terms; ++n) {
        const double within = std::cos(algebra::chebyshev_angle(n, terms));
        nodes[0][n] = coordinate(order.key / octaves, within);
        nodes[1][n] = coordinate(order.key % octaves, within);
    }
    const Matrix values = sampler.at(terms * terms, relative, [&](std::size_t n) {
        return std::array{nodes[0][n % terms], nodes[1][n / terms]};
    });

    const algebra::ChebyshevAnalysis analysis(terms);
    Matrix square(terms, terms);
    Order failed{.key = order.key, .edges = {}};
    for (std::size_t column = 0; column < order.edges.size(); ++column) {
        Cell cell;
        for (std::size_t part = 0; part < components_; ++part) {
            for (std::size_t j = 0; j < terms; ++j) {
                for (std::size_t i = 0; i < terms; ++i) {
                    square.set(i, j, values(i + terms * j, part * order.edges.size() + column));
                }
            }
            // What the terms leave out is a few times smaller than the last of them.
            if (analysis.to_coefficients(square) <= 2 * allowed) {
                cell.emplace_back(square, allowed / 2);
            }
        }
        if (cell.size() == components_) {
            OfEdge& table = tables_[order.edges[column] - range_.first];
            table.cells[table.numbers[order.key] - 1] = std::move(cell);
        } else {
            failed.edges.push_back(order.edges[column]);
        }
    }
    return failed;
}

void ModeTables::add(std::size_t edge, const Points& points, const Pack* behind, const Pack* ahead,
                     FieldSums& sums, Members& rest) const {
    using simd::width;
    const OfEdge& table = tables_[edge - range_.first];
    std::array<Pack, block_packs> first;
    std::array<Pack, block_packs> second;
    std::array<Members, most_cells> members;
    for (std::size_t pack = 0; pack < points.packs(); ++pack) {
        const Places places = locate(edge, behind[pack], ahead[pack]);
        first[pack] = places.first;
        second[pack] = places.second;
        for (std::size_t lane = 0; lane < width; ++lane) {
            const std::size_t number = table.numbers[places.keys[lane]];
            (number == 0 ? rest : members[number - 1]).add(pack * width + lane);
        }
    }
    constexpr std::array parts{&FieldPack::u, &FieldPack::along, &FieldPack::across};
    for (std::size_t number = 0; number < table.cells.size(); ++number) {
        const Members& own = members[number];
        for (std::size_t start = 0; start < own.size; start += 2 * width) {
            const std::array down{own.gather(first.data(), start),
                                  own.gather(first.data(), start + width)};
            const std::array across{own.gather(second.data(), start),
                                    own.gather(second.data(), start + width)};
            for (std::size_t part = 0; part < components_; ++part) {
                const auto values = table.cells[number][part].at(down, across);
                for (std::size_t n = 0; n < std::min(2 * width, own.size - start); ++n) {
                    const std::size_t place = own.places[start + n];
                    add_lane(sums[place / width].*parts[part], place % width,
                             values[n / width][n % width]);
                }
            }
        }
    }
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
