// sigma has no continuity. mu is continuous along a segment, and at a vertex the mu of the segments
// that leave add up to those of the segments that arrive: once round it, the field comes back to
// its value. That covers tips, bends and junctions. Only ground that is not soft breaks the round.
#include "panels/mesh.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

/// Nothing is pivoted, so what damps a solid comes first: no corner of the matrix can then ring.
enum class Turn { damping, main, check };

Turn turn_of(const Law& law, Jump jump, Space space, std::size_t shape) {
    if (shape + check_shapes(space) >= space.count) {
        return Turn::check;
    }
    return (jump == sigma ? law.has_sigma : law.has_mu) ? Turn::main : Turn::damping;
}

void number_vertex(Mesh& mesh, std::size_t index) {
    const Outline& outline = *mesh.outline;
    const bool is_free = outline.free_at_ground && outline.layout->vertices[index].y == 0.0;
    std::vector<Share>* first = nullptr;
    double first_sign = 0.0;
    for (const auto [segment, end] : outline.vertices[index].ends) {
        if (!outline.laws[segment].has_mu) {
            continue;
        }
        std::vector<Share>& shares =
            mesh.shares[mesh.panel_at({.segment = segment, .end = end})][mu];
        const double sign = end == 0 ? 1.0 : -1.0;
        if (!is_free && first == nullptr) {
            first = &shares;
            first_sign = sign;
            continue;
        }
        shares.push_back({.shape = 0, .unknown = mesh.unknowns, .sign = sign});
        if (first != nullptr) {
            first->push_back({.shape = 0, .unknown = mesh.unknowns, .sign = -first_sign});
        }
        ++mesh.unknowns;
    }
}

}  // namespace

void number_unknowns(Mesh& mesh) {
    mesh.shares.resize(mesh.panels.size());
    const auto add = [&](std::size_t panel, Jump jump, std::size_t shape) {
        mesh.shares[panel][jump].push_back({.shape = shape, .unknown = mesh.unknowns, .sign = 1.0});
    };
    const auto add_shapes = [&](Turn turn) {
        for (std::size_t index = 0; index < mesh.panels.size(); ++index) {
            const Panel& panel = mesh.panels[index];
            for (const Jump jump : {sigma, mu}) {
                for (std::size_t shape = jump == sigma ? 1 : 2; shape < panel.spaces[jump].count;
                     ++shape) {
                    if (turn_of(mesh.law(panel), jump, panel.spaces[jump], shape) == turn) {
                        add(index, jump, shape);
                        ++mesh.unknowns;
                    }
                }
            }
        }
    };
    add_shapes(Turn::damping);
    for (std::size_t index = 0; index < mesh.outline->vertices.size(); ++index) {
        number_vertex(mesh, index);
    }
    for (std::size_t index = 0; index + 1 < mesh.panels.size(); ++index) {
        const Panel& panel = mesh.panels[index];
        const Panel& next = mesh.panels[index + 1];
        if (panel.segment == next.segment && mesh.law(panel).has_mu) {
            add(index, mu, 1);
            add(index + 1, mu, next.at_vertex ? 1 : 0);
            ++mesh.unknowns;
        }
    }
    add_shapes(Turn::main);
    mesh.coarse_unknowns = mesh.unknowns;
    add_shapes(Turn::check);
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
