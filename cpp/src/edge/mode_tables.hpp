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

#include "edge/mode_sums.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class ModeTables {
  public:
    /// With fewer points no cell repays its making.
    static constexpr std::size_t fewest_points = 300;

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
    static constexpr std::size_t most_terms = 26;
    /// A block's points are sorted into so many cells of one edge at most.
    static constexpr std::size_t most_cells = 63;

    /// Column j has the terms in T_i(first) T_j(second) for i below its length.
    struct Series {
        std::vector<std::uint8_t> lengths;
        std::size_t longest = 0;
        std::vector<Complex> coefficients;
    };
    /// u, and the two sums of a gradient. It is empty if it has not converged.
    using Cell = std::vector<Series>;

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

    [[nodiscard]] std::vector<Order> choose_cells(const detail::FieldBlock& all,
                                                  std::span<const Index> indices);
    void make(const Order& order, double error);
    static Series truncated(const Matrix& coefficients, double negligible);
    static std::array<ComplexPack, 2> sum(const Series& series, const std::array<Pack, 2>& first,
                                          const std::array<Pack, 2>& second);

    const Response& response_;
    const Edges& edges_;
    EdgeRange range_;
    std::size_t components_;
    /// The end of the first cell in each coordinate.
    double unit_ = 1.0;
    std::vector<OfEdge> tables_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
