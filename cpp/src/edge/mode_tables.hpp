// The sum of each edge's modes as Chebyshev series, for maps of many points.
//
// Without its phase exp(ir) that sum does not oscillate. It is an entire function of the parabolic
// coordinates, and varies on the scale of each coordinate itself. So a cell spans a factor of two
// in each, and sixteen terms a side give ten digits, at any k. Edges have the same cells and the
// same modes, so one set of half-plane fields at a cell's nodes serves them all.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "algebra/chebyshev.hpp"
#include "edge/mode_sums.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class ModeTables {
  public:
    /// With fewer points no cell repays its making.
    static constexpr std::size_t fewest_points = 600;

    /// For the cells that enough of these points lie in. `error` is what the field of one edge may
    /// be wrong by.
    ModeTables(const Response& response, const EdgeRange& range, const detail::FieldBlock& all,
               std::span<const Index> indices, double error);

    /// Adds what ModeSummer::add would for all the edge's arrivals, and lists the points that lie
    /// in no cell.
    void add(std::size_t edge, const Points& points, const Pack* behind, const Pack* ahead,
             FieldSums& sums, Members& rest) const;

  private:
    static constexpr std::size_t octaves = 32;
    static constexpr std::size_t most_terms = algebra::ChebyshevSquare::most_terms;
    /// A block's points are sorted into so many cells of one edge at most.
    static constexpr std::size_t most_cells = 63;

    /// u, and the two sums of a gradient. It is empty if it has not converged.
    using Cell = std::vector<algebra::ChebyshevSquare>;

    struct OfEdge {
        /// By key, one more than a cell's number, or zero.
        std::array<std::uint8_t, octaves * octaves> numbers{};
        std::vector<Cell> cells;
    };

    /// A cell and the edges that want it.
    struct Order {
        std::size_t key;
        std::vector<std::size_t> edges;
    };
    class Sampler;

    /// Of a pack of points: each one's key, and its coordinates within that cell.
    struct Places {
        simd::Bits keys;
        Pack first;
        Pack second;
    };
    [[nodiscard]] Places locate(std::size_t edge, Pack behind, Pack ahead) const;
    /// The reverse, for one coordinate.
    [[nodiscard]] double coordinate(std::size_t octave, double within) const;

    [[nodiscard]] std::vector<Order> choose_cells(const detail::FieldBlock& all,
                                                  std::span<const Index> indices);
    void make(const Order& order, double error);
    /// Makes the series that converge with so many terms, and returns the edges that are left.
    /// `relative` is the error of the half-plane fields.
    Order fit(const Order& order, const Sampler& sampler, std::size_t terms, double allowed,
              double relative);

    const Response& response_;
    const Edges& edges_;
    EdgeRange range_;
    std::size_t components_;
    /// The end of the first cell in each coordinate.
    double unit_ = 1.0;
    std::vector<OfEdge> tables_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
