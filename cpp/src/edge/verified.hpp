// A solve that checks itself: two rungs of the ladder must agree, or it climbs until they do.
//
// They are compared in the far field, relative to its peak, and in the strength of every tip's
// singularity. The second stands for the near field, which the peak would hide at high frequency.
// The finer solve is kept, so the difference overstates its error several times.
#pragma once

#include <memory>
#include <optional>

#include "edge/far_field.hpp"
#include "edge/ladder.hpp"
#include "edge/response.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// One solve.
struct Attempt {
    Attempt(const Ladder& ladder, std::size_t level, std::size_t rung, const detail::Incident& wave)
        : response(ladder.edges(), *ladder.system(level, rung), wave), far_field(response) {}
    Attempt(const Attempt&) = delete;
    Attempt& operator=(const Attempt&) = delete;
    ~Attempt() = default;

    Response response;
    FarField far_field;
};

struct Verified {
    std::unique_ptr<const Attempt> attempt;
    double far_field_error = 0.0;
    std::optional<Shortfall> shortfall;
};

/// `fields_only` leaves the far field out of the check.
Verified solve_verified(const Ladder& ladder, std::size_t level, const detail::Incident& wave,
                        bool fields_only);

}  // namespace screenwave::SCREENWAVE_ISA::edge
