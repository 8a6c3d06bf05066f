#include "galerkin/checks.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "base/resources.hpp"
#include "galerkin/chain.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

using detail::gigabytes;
using detail::limits::factorisation_bytes;

constexpr const char* smaller_system = "use EdgeWaves, or a lower degree or fewer layers";

// Widths h of the element at a tip, in radians. The field's error there is about sqrt(h) / 2. At
// the first width that is a tenth, and the diffracted waves are 1 to 2% wrong and worsening. At the
// second they are as good as the rest of the mesh makes them.
constexpr double widest_tip = 0.04;
constexpr double resolved_tip = 1e-4;

void check_size(const detail::Screen& screen, const Mesh& mesh) {
    const std::size_t unknowns = 2 * screen.strips.size() * mesh.unknowns();
    if (unknowns > detail::limits::galerkin_unknowns) {
        detail::refuse("Galerkin would need ", unknowns, " unknowns for ", screen.strips.size(),
                       " intervals, and its limit is ", detail::limits::galerkin_unknowns, ": ",
                       smaller_system);
    }
}

void check_bytes(const Layout& layout) {
    const auto [strips, joins] = ChainFactors::bytes(layout);
    if (strips + joins > factorisation_bytes) {
        detail::refuse("Galerkin would need ", gigabytes(strips + joins),
                       joins > strips ? " to join " : " for ", layout.count(),
                       joins > strips ? " intervals across such narrow gaps" : " intervals",
                       ", and its limit is ", gigabytes(factorisation_bytes), ": ", smaller_system);
    }
}

void check_elements(const detail::Screen& screen, const Galerkin& settings, const Mesh& mesh) {
    // In radians. The kernel's rates go as the inverse of this, and their squares must not
    // overflow.
    constexpr double narrowest_element = 1e-100;
    // Nearer to one, the rounding of the mesh points is a large part of the elements between them.
    constexpr double largest_grading = 1 - 1e-9;
    if (settings.grading > largest_grading) {
        detail::refuse("grading = ", settings.grading,
                       " is so near to 1 that rounding blurs the elements: use a smaller grading, "
                       "or EdgeWaves");
    }
    const double fraction = mesh.smallest_width();
    for (const Interval& strip : screen.strips) {
        if (fraction * std::min(1.0, screen.k * (strip.end - strip.start)) < narrowest_element) {
            detail::refuse("grading = ", settings.grading, " with ", mesh.elements(1.0).size(),
                           " layers makes an element narrower than ", narrowest_element,
                           " of its interval or of 1/k: use fewer layers, a larger grading, or "
                           "EdgeWaves");
        }
    }
}

}  // namespace

Layout checked_layout(const detail::Screen& screen, const Galerkin& settings) {
    const Mesh mesh(settings);
    check_size(screen, mesh);
    check_elements(screen, settings, mesh);
    Layout layout(screen, mesh);
    check_bytes(layout);
    require_memory(layout, "Galerkin");
    return layout;
}

void require_memory(const Layout& layout, const char* what) {
    const auto [strips, joins] = ChainFactors::bytes(layout);
    detail::require_memory(strips + joins,
                           detail::message(what, " for ", layout.count(), " intervals"),
                           smaller_system);
}

void check_full_matrix(const Layout& layout) {
    const auto order = static_cast<double>(layout.unknowns());
    const double bytes = order * order * sizeof(Complex);
    const std::string what = detail::message("the matrix of ", layout.unknowns(), " unknowns");
    constexpr const char* advice = "use fewer intervals or a lower degree";
    if (bytes > factorisation_bytes) {
        detail::refuse(what, " would take ", gigabytes(bytes), ", and the limit is ",
                       gigabytes(factorisation_bytes), "; ", advice);
    }
    detail::require_memory(bytes, what, advice);
}

std::optional<Shortfall> unresolved_tip(const Layout& layout, const Galerkin& settings) {
    const double width = layout.mesh.elements(layout.longest()).front().width();
    if (width <= widest_tip) {
        return std::nullopt;
    }
    const auto layers_for = [&](double grading) {
        return 1 + std::ceil(std::log(resolved_tip / layout.longest()) / std::log(grading));
    };
    const bool keeps_grading = layers_for(settings.grading) <= detail::limits::galerkin_layers;
    const double grading = keeps_grading ? settings.grading : Galerkin{}.grading;
    const double error = std::min(std::sqrt(width) / 2, 1.0);
    return Shortfall{
        .error = error,
        .message = detail::message(
            "the Galerkin mesh cannot resolve a tip: its element there is ",
            detail::rough_text(width / (2 * std::numbers::pi)),
            " wavelengths long, which leaves an error of about ", detail::rough_text(error),
            " in the field at the tip and spoils the diffracted waves, whatever error_estimate "
            "says of the peak; ",
            keeps_grading ? "" : detail::message("grading=", grading, " with "), "layers=",
            static_cast<int>(layers_for(grading)), " would resolve it, or use EdgeWaves")};
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
