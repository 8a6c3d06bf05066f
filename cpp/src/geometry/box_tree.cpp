#include "geometry/box_tree.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace screenwave::detail {

BoxTree::BoxTree(std::span<const Box> boxes) {
    if (boxes.empty()) {
        return;
    }
    std::vector<std::size_t> indices(boxes.size());
    std::iota(indices.begin(), indices.end(), 0);
    nodes_.reserve(2 * boxes.size());
    grow(boxes, indices);
}

void BoxTree::grow(std::span<const Box> boxes, std::span<std::size_t> indices) {
    const auto middle = [&](std::size_t index) {
        return Point{.x = boxes[index].low.x + boxes[index].high.x,
                     .y = boxes[index].low.y + boxes[index].high.y};
    };
    Box whole;
    Box middles;
    for (const std::size_t index : indices) {
        whole.add(boxes[index]);
        middles.add(middle(index));
    }
    const std::size_t node = nodes_.size();
    nodes_.push_back({.box = whole, .next = 0, .index = indices.front()});
    if (const std::size_t half = indices.size() / 2; half > 0) {
        const bool wide = middles.is_wide();
        std::ranges::nth_element(
            indices, indices.begin() + static_cast<std::ptrdiff_t>(half), {},
            [&](std::size_t n) { return std::pair(wide ? middle(n).x : middle(n).y, n); });
        grow(boxes, indices.first(half));
        grow(boxes, indices.subspan(half));
    }
    nodes_[node].next = nodes_.size();
}

}  // namespace screenwave::detail
