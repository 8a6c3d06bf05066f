#include "panels/panel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

std::size_t rule_index(double nodes) {
    std::size_t index = 0;
    while (index + 1 < rule_sizes.size() && static_cast<double>(rule_sizes[index]) < nodes) {
        ++index;
    }
    return index;
}

std::size_t Panel::nodes_for(double ellipse) const {
    double nodes = resolution.terms(ellipse) + 1;
    auto most = static_cast<double>(most_vertex_nodes);
    if (!at_vertex) {
        // With more nodes than shapes, the weights are Gauss's own.
        const auto shapes = static_cast<double>(most_shapes());
        nodes = std::min(nodes, std::max(shapes, (nodes + shapes) / 2));
        most = std::min(2 * (shapes + resolution.terms()), static_cast<double>(rule_sizes.back()));
    }
    return nodes <= most ? rule_sizes[rule_index(nodes)] : 0;
}

std::size_t Panel::near_nodes() const {
    return rule_sizes[rule_index(static_cast<double>(most_shapes()) + resolution.terms())];
}

std::array<Panel, 2> Panel::cut(double decay) const {
    Panel inner = *this;
    inner.length = inner_share * length;
    inner.end = {.vertex = start.vertex, .along = sense * inner.length};
    inner.resolution = {inner.length / 2 * ground_rate, decay};

    Panel outer = *this;
    outer.at_vertex = false;
    outer.start = inner.end;
    outer.length = length - inner.length;
    outer.resolution = {outer.length / 2 * ground_rate, decay};
    const double for_vertex = outer.resolution.terms((1 + inner_share) / (1 - inner_share));
    for (Space& space : outer.spaces) {
        const std::size_t wanted = std::max(static_cast<std::size_t>(for_vertex), space.count + 8);
        space = {.family = polynomials,
                 .count = space.count == 0 ? 0 : std::min(wanted, most_outer_polynomials)};
    }
    return {inner, outer};
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
