// The solve of a screen, and how two of its refinements are compared.
#pragma once

#include <memory>
#include <vector>

#include "edge/far_field.hpp"
#include "edge/refine.hpp"
#include "edge/spectral_field.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// One parity of one solve.
struct Scattering {
    Scattering(const System& system, std::vector<PlaneSource> planes, std::vector<LineTerm> sources)
        : response(system.edges(), system.modes(), std::move(planes), std::move(sources)) {
        system.solve(response.rightward, response.leftward);
    }

    Response response;
    /// Unless only fields are wanted.
    std::unique_ptr<const FarField> far_field;
    /// It is empty if it has failed its check.
    detail::Lazy<std::optional<Spectrum>> far_table;
    detail::Lazy<SpectralField> spectral_field;
};

/// The parities that scatter anything, the even one first.
using Attempt = std::vector<std::unique_ptr<Scattering>>;

/// A table for the far field, if one is worth making for so many directions and meets the
/// tolerance.
const Spectrum* far_table_for(const Scattering& solved, const detail::Lighting& lighting,
                              double tolerance, std::size_t directions);

/// `fields_only` leaves the far field out. No refinement below `least` is kept.
Verified<Attempt> solve_verified(const Systems& systems, std::size_t zone,
                                 const detail::Lighting& lighting, bool fields_only,
                                 std::size_t least = 1);

}  // namespace screenwave::SCREENWAVE_ISA::edge
