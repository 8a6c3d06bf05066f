#include "solver/choice.hpp"

#include "base/message.hpp"
#include "base/resources.hpp"
#include "geometry/plan.hpp"
#include "solver/line_solver.hpp"
#include "solver/scene_methods.hpp"
#include "solver/scene_solver.hpp"
#include "solver/settings.hpp"

namespace screenwave {
namespace {

using detail::rays::Network;

/// Hard parts have a far field of (k span)^2, and that of each corner has this much rounding.
constexpr double corner_rounding = 1e-11;
/// Only Panels can take a line source in a closed room. Before the wave is known, that is worth
/// this many seconds.
constexpr double rooms_seconds = 1.0;

/// To the scene, or to any line source of the wave if that is given.
std::optional<std::string> objection_to(const Network& network, const Superposition* wave) {
    std::optional<std::string> objection = network.objection();
    if (wave != nullptr && network.has_barred_regions()) {
        for (const Superposition::Term& term : wave->terms()) {
            if (const auto* source = std::get_if<LineSource>(&term.wave);
                source != nullptr && !objection) {
                objection = network.objection_to(source->position());
            }
        }
    }
    return objection;
}

bool prefers_corner_waves(const Scene& scene, double k, const CornerWaves& corner_waves,
                          const Panels& panels, const Superposition* wave) {
    const detail::Layout& layout = *detail::layout_of(scene);
    if (Network::objection_to_layout(layout) || layout.segments.empty()) {
        return false;
    }
    const double seconds = detail::methods().panels_seconds(layout, k, panels);
    const auto network = detail::traced(scene, seconds / 4);
    const double size = k * network->twin().span();
    const bool is_too_faint = network->reflection() > 0.0 && size < 1.0 &&
                              corner_waves.tol * size * size < corner_rounding;
    const bool keeps_rooms =
        wave == nullptr && network->has_barred_regions() && seconds < rooms_seconds;
    if (is_too_faint || keeps_rooms || objection_to(*network, wave)) {
        return false;
    }
    // CornerWaves traces each of a beam's plane waves, to every corner and to every point.
    constexpr double waves_a_beam = 100.0;
    const double waves =
        wave != nullptr ? 1 + waves_a_beam * static_cast<double>(wave->beams().size()) : 1.0;
    return waves * detail::methods().corner_waves_seconds(network, k, corner_waves) < seconds;
}

/// What CornerWaves could do for a scene that is too large for Panels.
std::string advice_beyond_panels(const Scene& scene, const Superposition* wave) {
    if (Network::objection_to_layout(*detail::layout_of(scene))) {
        return "";
    }
    const auto objection = objection_to(*detail::traced(scene), wave);
    return !objection ? ". Or use CornerWaves, whose cost does not grow with k"
                      : ". CornerWaves, whose cost does not grow with k, cannot help, since " +
                            *objection +
                            ". It could, if you turned, shortened or left out faces so that every "
                            "ray escapes";
}

}  // namespace

AnyMethod choose_method(const Scene& scene, double k, std::optional<double> tol) {
    return detail::choose_for(scene, nullptr, k, tol);
}

namespace detail {

AnyMethod choose_for(const Scene& scene, const Superposition* wave, double k,
                     std::optional<double> tol) {
    check_wavenumber(k);
    validate(Automatic{tol});
    const std::optional<std::string> off_the_line = Collinear::objection(scene);
    if (!off_the_line) {
        return EdgeWaves{tol.value_or(EdgeWaves{}.tol)};
    }
    const detail::Layout& layout = *detail::layout_of(scene);
    if (layout.has_endless_walls()) {
        if (const auto objection = Network::objection_to_layout(layout)) {
            refuse(
                "no method solves these infinite walls. EdgeWaves needs thin walls on one line, "
                "but ",
                *off_the_line, ". CornerWaves needs them all soft or all hard, but ", *objection,
                ". With ends, Panels could solve it");
        }
    }
    const CornerWaves corner_waves{tol.value_or(CornerWaves{}.tol)};
    const Panels panels{tol.value_or(Panels{}.tol)};
    if (layout.has_endless_walls() || prefers_corner_waves(scene, k, corner_waves, panels, wave)) {
        return corner_waves;
    }
    return panels;
}

std::shared_ptr<const SolverState> solver_for(const Geometry& geometry, double k,
                                              const AnyMethod& method) {
    if (const auto* automatic = method.get_if<Automatic>()) {
        return solver_for(geometry, k, EdgeWaves{automatic->tol.value_or(EdgeWaves{}.tol)});
    }
    if (method.get_if<Method>() == nullptr && !geometry.material().perfect()) {
        return solver_for(Scene::of_screen(geometry), k, method);
    }
    return std::make_shared<LineSolver>(checked_setup(geometry, nullptr, k, method));
}

std::shared_ptr<const SolverState> solver_for(const Scene& scene, double k, const AnyMethod& method,
                                              const Superposition* wave) {
    if (const auto* automatic = method.get_if<Automatic>()) {
        return solver_for(scene, k, choose_for(scene, wave, k, automatic->tol), wave);
    }
    check_wavenumber(k);
    method.validate();
    if (method.get_if<CornerWaves>() != nullptr) {
        return std::make_shared<SceneSolver>(scene, k, method);
    }
    if (method.get_if<Panels>() != nullptr) {
        try {
            return std::make_shared<SceneSolver>(scene, k, method);
        } catch (const NotEnoughMemory& refusal) {
            throw NotEnoughMemory(refusal.what() + advice_beyond_panels(scene, wave));
        }
    }
    if (const auto objection = Collinear::objection(scene)) {
        refuse(method.name(), " solves thin walls on one line, but ", *objection, "; use ",
               choose_method(scene, k).name());
    }
    const auto walls = std::make_shared<const Collinear>(scene);
    return std::make_shared<LineSolver>(checked_setup(walls->screen(), walls, k, method));
}

}  // namespace detail
}  // namespace screenwave
