// Finds which of many boxes meet a given one, in a time that grows as their logarithm.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/plane.hpp"

namespace screenwave::detail {

class BoxTree {
  public:
    BoxTree() = default;
    explicit BoxTree(std::span<const Box> boxes);

    /// Calls visit(index) for each box that meets the region, in a fixed order.
    template <class Visit>
    void search(const Box& region, const Visit& visit) const {
        for (std::size_t at = 0; at < nodes_.size();) {
            const Node& node = nodes_[at];
            if (!node.box.meets(region)) {
                at = node.next;
                continue;
            }
            if (node.next == ++at) {
                visit(node.index);
            }
        }
    }

  private:
    /// Each is followed by its descendants, which end at `next`.
    struct Node {
        Box box;
        std::size_t next;
        std::size_t index;  ///< of a leaf's box
    };

    void grow(std::span<const Box> boxes, std::span<std::size_t> indices);

    std::vector<Node> nodes_;
};

}  // namespace screenwave::detail
