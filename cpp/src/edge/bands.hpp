// The spectrum of a field, cut into bands that each reach only some points.
//
// Above the line, with gamma = sqrt(1 - xi^2) and positions measured from the middle of the screen,
//
//     u_s = -(1/4pi) int Phi(xi) (i/gamma if soft, 1 if hard) exp(i (xi x + gamma y)) d xi.
//
// A band's window is the difference of two steps erfc((xi - b) sqrt(A) / h) / 2, where exp(-A) is
// the error allowed, so the windows add up to 1. Its field is then a beam: it is negligible more
// than 2A/h from the rays that leave the screen in its directions. Bands narrow in proportion to
// their distance from xi = 1 and -1, down to one that holds that branch point. Beyond it they die
// away from the line.
#pragma once

#include <vector>

#include "edge/matrices.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// Where some points lie. Lengths are multiplied by k.
struct Region {
    double half_span;
    /// The largest distance along the line from a point to an edge.
    double furthest;
    /// The least y.
    double lowest;
    /// A
    double digits;
};

struct Band {
    struct Step {
        double middle;
        /// h
        double half_width;
    };

    Band(const Region& region, Step lower, Step upper);

    /// Its mirror image in xi = 0.
    [[nodiscard]] Band mirrored(const Region& region) const;

    [[nodiscard]] bool holds_branch_point() const {
        return (low < -1.0 && high > -1.0) || (low < 1.0 && high > 1.0);
    }
    [[nodiscard]] bool decays() const { return low >= 1.0 || high <= -1.0; }
    [[nodiscard]] Pack window(Pack xi) const;

    /// The ends of its beam at a height.
    [[nodiscard]] double left(double y) const { return least_slope * y - half_beam; }
    [[nodiscard]] double right(double y) const { return most_slope * y + half_beam; }
    [[nodiscard]] bool reaches(double x, double y) const {
        return x >= left(y) && x <= right(y) && y <= highest;
    }

    std::array<Step, 2> steps;
    double root_digits;
    /// The xi between which its window is not negligible.
    double low;
    double high;
    /// At y = 0.
    double half_beam;
    /// dx/dy of its rays.
    double least_slope = 0.0;
    double most_slope = 0.0;
    /// The y at which it has died away.
    double highest;

    /// Unless it holds a branch point, gamma = base + tilt (xi - (low + high)/2) + rest. The rest
    /// is within `bend` of zero, and if the band decays it is a positive multiple of i.
    Complex base = 0.0;
    double tilt = 0.0;
    double bend = 0.0;
};

/// The bands for a region, in a fixed order. None spans much more than this angle.
std::vector<Band> bands_for(const Region& region, double angle);

}  // namespace screenwave::SCREENWAVE_ISA::edge
