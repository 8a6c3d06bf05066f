#include "panels/room.hpp"

#include <numbers>

#include "base/message.hpp"
#include "base/resources.hpp"
#include "panels/system.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

void require_room(const detail::Layout& layout, double k, double unknowns, const char* bound) {
    using detail::rough_text;
    const double bytes = System::bytes(unknowns);
    if (bytes < detail::least_checked_bytes) {
        return;
    }
    double wavelengths = 0.0;
    for (const detail::Segment& segment : layout.segments) {
        wavelengths += k * segment.length / (2 * std::numbers::pi);
    }
    const double available = detail::available_memory();
    double fitting = std::min(unknowns, std::sqrt(available / 8));
    while (fitting > 1 && System::bytes(fitting) > available) {
        fitting *= 0.99;
    }
    const double least = least_unknowns(layout, k);
    // Otherwise most unknowns are for vertices or surface waves, whatever k is.
    const bool is_long = least < 8 * wavelengths;
    const double share = std::min(fitting / unknowns, fitting / (1.5 * least));
    detail::require_memory(
        bytes,
        detail::message("Panels needs ", bound, rough_text(unknowns), " unknowns for these ",
                        layout.segments.size(), " segments and ", rough_text(wavelengths),
                        " wavelengths of wall, which"),
        detail::message(
            "about ", rough_text(fitting), " unknowns would fit. ",
            is_long ? detail::message("That is about ", rough_text(share * wavelengths),
                                      " wavelengths, or k = ", rough_text(share * k),
                                      ": lower the frequency by a factor of ",
                                      rough_text(1 / share), ", or leave out walls")
                    : "Use fewer vertices, a looser tol, or materials with longer surface waves"));
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
