// A solve that checks itself: two refinements must agree, or it refines until they do.
//
// They are compared in the far field, relative to its peak, and in the strength of every tip's
// singularity. The second stands for the near field, which the peak would hide at high frequency.
// The finer solve is kept, so the difference overstates its error several times.
#pragma once

#include <memory>
#include <optional>

#include "edge/far_field.hpp"
#include "edge/response.hpp"
#include "edge/systems.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// One solve.
struct Attempt {
    Attempt(const Systems& systems, std::size_t zone, std::size_t refinement,
            const detail::Incident& wave)
        : response(systems.edges(), *systems.system(zone, refinement), wave), far_field(response) {}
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
Verified solve_verified(const Systems& systems, std::size_t zone, const detail::Incident& wave,
                        bool fields_only);

}  // namespace screenwave::SCREENWAVE_ISA::edge
