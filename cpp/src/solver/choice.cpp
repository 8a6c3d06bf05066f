#include "solver/choice.hpp"

#include "base/message.hpp"
#include "base/resources.hpp"
#include "solver/line_solver.hpp"
#include "solver/scene_methods.hpp"
#include "solver/scene_solver.hpp"
#include "solver/settings.hpp"

namespace screenwave {
namespace {

using detail::rays::Network;

/// Hard parts have a far field of (k span)^2, and that of each corner has this much rounding.
constexpr double corner_rounding = 1e-11;
/// Only Panels can take a line source in a closed room. That is worth this many seconds.
constexpr double rooms_seconds = 1.0;

bool prefers_corner_waves(const Scene& scene, double k, const CornerWaves& corner_waves,
                          const Panels& panels) {
    const detail::Layout& layout = *scene.layout();
    if (Network::objection_to_layout(layout) || layout.segments.empty()) {
        return false;
    }
    const double seconds = detail::methods().panels_seconds(layout, k, panels);
    const auto network = detail::traced(scene, seconds / 4);
    const double size = k * network->twin().span();
    return !network->objection() && !(network->has_barred_regions() && seconds < rooms_seconds) &&
           !(network->reflection() > 0.0 && size < 1.0 && corner_waves.tol * size * size < corner_rounding) &&
           detail::methods().corner_waves_seconds(network, k, corner_waves) < seconds;
}

/// What CornerWaves could do for a scene that is too large for Panels.
std::string advice_beyond_panels(const Scene& scene) {
    if (Network::objection_to_layout(*scene.layout())) {
        return "";
    }
    const auto objection = detail::traced(scene)->objection();
    return !objection ? ". Or use CornerWaves, whose cost does not grow with k"
                      : ". CornerWaves, whose cost does not grow with k, cannot help, since " + *objection +
                            ". It could, if you turned, shortened or left out faces so that every ray escapes";
}

}  // namespace

AnyMethod choose_method(const Scene& scene, double k, std::optional<double> tol) {
    detail::check_wavenumber(k);
    validate(Automatic{tol});
    if (!detail::Collinear::objection(scene)) {
        return EdgeWaves{tol.value_or(EdgeWaves{}.tol)};
    }
    const CornerWaves corner_waves{tol.value_or(CornerWaves{}.tol)};
    const Panels panels{tol.value_or(Panels{}.tol)};
    if (scene.layout()->has_endless_walls() || prefers_corner_waves(scene, k, corner_waves, panels)) {
        return corner_waves;
    }
    return panels;
}

namespace detail {

std::shared_ptr<const SolverState> solver_for(const Geometry& geometry, double k,
                                              const AnyMethod& method) {
    if (const auto* automatic = method.get_if<Automatic>()) {
        return solver_for(geometry, k, EdgeWaves{automatic->tol.value_or(EdgeWaves{}.tol)});
    }
    return std::make_shared<LineSolver>(checked_setup(geometry, nullptr, k, method));
}

std::shared_ptr<const SolverState> solver_for(const Scene& scene, double k,
                                              const AnyMethod& method) {
    if (const auto* automatic = method.get_if<Automatic>()) {
        return solver_for(scene, k, choose_method(scene, k, automatic->tol));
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
            throw NotEnoughMemory(refusal.what() + advice_beyond_panels(scene));
        }
    }
    if (const auto objection = Collinear::objection(scene)) {
        refuse(method.name(), " solves thin walls on one line that are all soft or all hard, but ",
               *objection, "; use ", choose_method(scene, k).name());
    }
    const auto walls = std::make_shared<const Collinear>(scene);
    return std::make_shared<LineSolver>(checked_setup(walls->screen(), walls, k, method));
}

}  // namespace detail
}  // namespace screenwave
