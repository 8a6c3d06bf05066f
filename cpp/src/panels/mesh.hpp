// Panels, their shapes and the unknowns, for a given error of the field at any point.
//
// Each vertex has a panel of powers on each of its segments. What is left of a segment gets
// polynomials, on as few panels as its length and the vertices near it allow. The last few shapes
// of every panel are there for the check: they are numbered last, so that the system without them
// is a corner of the whole.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "panels/outline.hpp"
#include "panels/panel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// A shape's coefficient is the sum of sign times unknown, over its shares.
struct Share {
    std::size_t shape;
    std::size_t unknown;
    double sign;
};

struct Mesh {
    std::shared_ptr<const Outline> outline;
    /// The error of quadrature is exp(-decay).
    double decay;
    /// Segment by segment, each from its start to its end.
    std::vector<Panel> panels;
    /// The first panel of each segment, and then the number of panels.
    std::vector<std::size_t> first_panels;
    /// For each panel and Jump.
    std::vector<std::array<std::vector<Share>, 2>> shares;
    std::size_t unknowns = 0;
    /// Those without the check's.
    std::size_t coarse_unknowns = 0;

    [[nodiscard]] const Law& law(const Panel& panel) const { return outline->laws[panel.segment]; }
    /// The index of a segment's first panel, or of its last.
    [[nodiscard]] std::size_t panel_at(SegmentEnd end) const {
        return end.end == 0 ? first_panels[end.segment] : first_panels[end.segment + 1] - 1;
    }
    [[nodiscard]] std::span<const Panel> panels_of(std::size_t segment) const {
        return std::span(panels).subspan(first_panels[segment],
                                         first_panels[segment + 1] - first_panels[segment]);
    }
};

/// Fewer unknowns than any mesh has, found without making one.
double least_unknowns(const detail::Layout& layout, double k);

/// The mesh is also graded towards these line sources.
Mesh make_mesh(std::shared_ptr<const Outline> outline, double error,
               std::span<const Point> sources);

/// Whether a line source is far enough away for a mesh of that error that was made without it.
bool resolves(const Mesh& mesh, double error, Point source);

/// Sets the shares and the numbers of unknowns.
void number_unknowns(Mesh& mesh);

/// How many of a space's last shapes are the check's.
constexpr std::size_t check_shapes(Space space) {
    return space.family == polynomials || space.count < 9 ? 2 : space.count < 16 ? 3 : 4;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
