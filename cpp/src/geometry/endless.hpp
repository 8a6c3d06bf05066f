// Gives walls that run to infinity an end beyond everything that they could meet, so that they can
// be tidied like any others.
#pragma once

#include <screenwave/scene.hpp>
#include <span>
#include <vector>

namespace screenwave::detail {

/// An end that stands for infinity.
struct Tip {
    Point point;
    /// As that of a Segment.
    double wobble;
};

struct Extended {
    std::vector<Part> parts;
    /// As Plan takes them. A new segment has a length in s only at the very start or end.
    std::vector<Interval> ranges;
    std::vector<Tip> tips;
};

Extended extend_endless(std::span<const Part> parts, std::span<const Interval> ranges, bool ground);

}  // namespace screenwave::detail
