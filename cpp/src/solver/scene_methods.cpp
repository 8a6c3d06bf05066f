#include "solver/scene_methods.hpp"

#include <algorithm>
#include <functional>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "geometry/plan.hpp"

namespace screenwave::detail {
namespace {

using Traced = std::shared_ptr<const rays::Network>;

/// Each beam is tried against every face.
double seconds_a_beam(const Layout& layout) {
    return 1e-6 + 6e-9 * static_cast<double>(layout.segments.size());
}

std::size_t most_beams(const Layout& layout) {
    constexpr double longest_tracing = 10.0;
    return std::min(limits::beams,
                    static_cast<std::size_t>(longest_tracing / seconds_a_beam(layout)));
}

std::shared_ptr<const SceneFactored> factor(const std::shared_ptr<const Layout>& layout, double k,
                                            const AnyMethod& method,
                                            const std::function<Traced()>& trace) {
    const bool is_endless = layout->has_endless_walls();
    if (const auto* panels = method.get_if<Panels>()) {
        if (is_endless) {
            refuse("Panels needs finite walls, and this scene has one that is infinite; give it ",
                   "an end, or leave the choice of method to the library");
        }
        return methods().panels(layout, k, *panels);
    }
    const char* instead = is_endless ? "Other infinite walls must lie on one line, with a gap "
                                       "between any two materials; with ends, Panels could solve it"
                                     : "Use Panels";
    if (const auto objection = rays::Network::objection_to_layout(*layout)) {
        refuse("CornerWaves solves scenes that are all soft or all hard, of up to ",
               limits::traced_segments, " segments, but ", *objection, ". ", instead);
    }
    const Traced network = trace();
    if (const auto objection = network->objection()) {
        refuse("CornerWaves needs every ray to escape, but in this scene ", *objection, ". ",
               instead);
    }
    return methods().corner_waves(network, k, *method.get_if<CornerWaves>());
}

}  // namespace

Traced traced(const Scene& scene, double seconds) {
    const Layout& layout = *layout_of(scene);
    const auto& stages = plan_of(scene)->networks();
    const auto beams_at = [&](std::size_t stage) {
        return most_beams(layout) >> (3 * (stages.size() - 1 - stage));
    };
    for (std::size_t stage = 0;; ++stage) {
        const Traced& network = stages.at(stage).get([&] {
            return std::make_shared<const rays::Network>(layout_of(scene), beams_at(stage));
        });
        if (network->beam_count() <= beams_at(stage) || stage + 1 == stages.size() ||
            static_cast<double>(beams_at(stage + 1)) * seconds_a_beam(layout) > seconds) {
            return network;
        }
    }
}

std::shared_ptr<const SceneFactored> factor_scene(const Scene& scene, double k,
                                                  const AnyMethod& method) {
    return factor(layout_of(scene), k, method, [&] { return traced(scene); });
}

std::shared_ptr<const SceneFactored> factor_layout(const std::shared_ptr<const Layout>& layout,
                                                   double k, const AnyMethod& method) {
    return factor(layout, k, method, [&] {
        return std::make_shared<const rays::Network>(layout, most_beams(*layout));
    });
}

}  // namespace screenwave::detail
