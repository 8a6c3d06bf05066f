#include "solver/choice.hpp"

#include "base/message.hpp"
#include "solver/line_solver.hpp"
#include "solver/scene_solver.hpp"
#include "solver/settings.hpp"

namespace screenwave {

AnyMethod choose_method(const Scene& scene, double k, std::optional<double> tol) {
    detail::check_wavenumber(k);
    validate(Automatic{tol});
    if (!detail::Collinear::objection(scene)) {
        return EdgeWaves{tol.value_or(EdgeWaves{}.tol)};
    }
    return Panels{tol.value_or(Panels{}.tol)};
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
    if (const auto* panels = method.get_if<Panels>()) {
        return std::make_shared<SceneSolver>(scene, k, *panels);
    }
    if (const auto objection = Collinear::objection(scene)) {
        refuse(method.name(), " solves thin walls on one line that are all soft or all hard, but ",
               *objection, "; use Panels");
    }
    const auto walls = std::make_shared<const Collinear>(scene);
    return std::make_shared<LineSolver>(checked_setup(walls->screen(), walls, k, method));
}

}  // namespace detail
}  // namespace screenwave
