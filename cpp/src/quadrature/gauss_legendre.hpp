// Gauss-Legendre rules on [-1, 1]: n nodes integrate polynomials of degree below 2n exactly.
#pragma once

#include <cstddef>
#include <vector>

namespace screenwave::detail {

struct Rule {
    std::vector<double> nodes;  ///< in increasing order
    std::vector<double> weights;
};

constexpr std::size_t most_gauss_nodes = 256;

/// Computed on first use and kept. For 1 <= count <= most_gauss_nodes.
const Rule& gauss_legendre(std::size_t count);

}  // namespace screenwave::detail
