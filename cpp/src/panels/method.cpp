// Keeps the promise of `tol`. Meshes come in a fixed series of stages, each made for a smaller
// error, and a wave moves along it until its check passes. So its answer does not depend on which
// other waves were solved, or when. A line source close to a wall has a series of its own.
#include "panels/method.hpp"

#include <utility>

#include "base/cache.hpp"
#include "base/message.hpp"
#include "base/resources.hpp"
#include "panels/room.hpp"
#include "panels/scattered.hpp"
#include "panels/system.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

constexpr double stage_ratio = 20.0;
constexpr std::size_t stages = 12;
/// Meshes are made for errors between these. Finer ones would resolve only the rounding.
constexpr double loosest_error = 0.1;
constexpr double finest_error = 1e-13;
/// A refinement that gains less than this has met a floor.
constexpr double least_gain = 1.5;
constexpr std::size_t waves_per_task = 8;
constexpr double least_cached_bytes = 1e8;

/// The search for one wave's answer.
struct Search {
    IncidentWaves wave;
    /// Whether the shared meshes are too coarse near one of its sources.
    bool has_own_mesh = false;
    std::size_t stage = 0;
    bool is_over = false;
    bool gained = true;
    std::optional<Answer> best{};
    /// Why it stopped short, if memory was the reason.
    std::string refusal{};
};

class Factored : public detail::SceneFactored {
  public:
    Factored(std::shared_ptr<const detail::Layout> layout, double k, double tol)
        : outline_(std::make_shared<const Outline>(std::move(layout), k)), tol_(tol) {
        require_room(*outline_->layout, outline_->k, static_cast<double>(mesh(0)->unknowns), "");
    }

    void prepare() const override { static_cast<void>(system(0)); }

    [[nodiscard]] std::vector<std::shared_ptr<const detail::SceneScattered>> solve(
        std::span<const detail::IncidentSum> waves, double least_peak) const override {
        std::vector<Search> searches;
        for (const detail::IncidentSum& terms : waves) {
            // The incident field is cheap, and often nearly cancelled: it gets every digit.
            IncidentWaves wave(outline_, terms, -std::log(1e-15));
            const bool has_own_mesh = !std::ranges::all_of(wave.sources(), [&](Point source) {
                return resolves(*mesh(0), error_at(0), source);
            });
            searches.push_back({.wave = std::move(wave), .has_own_mesh = has_own_mesh});
        }
        for (std::size_t stage = 0; stage < stages; ++stage) {
            std::vector<Search*> sharing;
            for (Search& search : searches) {
                if (!search.is_over && search.stage == stage && search.has_own_mesh) {
                    advance({&search}, least_peak, [&] {
                        return checked_system(std::make_shared<const Mesh>(
                            make_mesh(outline_, error_at(stage), search.wave.sources())));
                    });
                } else if (!search.is_over && search.stage == stage) {
                    sharing.push_back(&search);
                }
            }
            if (!sharing.empty()) {
                advance(sharing, least_peak, [&] { return system(stage); });
            }
        }
        std::vector<std::shared_ptr<const detail::SceneScattered>> results;
        for (Search& search : searches) {
            // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the first stage answers or throws
            const Answer& best = search.best.value();
            results.push_back(std::make_shared<const Scattered>(
                best.mesh, std::move(search.wave), best.unknowns.view(),
                best.of_mesh.far_field + best.of_rounding.far_field + std::exp(-best.mesh->decay),
                shortfall(best, search.refusal)));
        }
        return results;
    }

    [[nodiscard]] std::size_t unknowns() const override { return mesh(0)->unknowns; }

    [[nodiscard]] detail::Costs costs() const override {
        const auto size = static_cast<double>(unknowns());
        const auto& ground = outline_->layout->ground;
        const double images = !ground ? 1.0 : ground->perfect() ? 2.0 : 20.0;
        return {.solve = 1e-4 + 2e-9 * size * size,
                .field_point = 1e-7 + 6e-9 * images * size,
                .direction = 5e-8 + 2e-9 * size};
    }

  private:
    [[nodiscard]] double error_at(std::size_t stage) const {
        return std::max(finest_error, std::min(tol_, loosest_error) /
                                          std::pow(stage_ratio, static_cast<double>(stage)));
    }

    [[nodiscard]] const std::shared_ptr<const Mesh>& mesh(std::size_t stage) const {
        return meshes_.at(stage).get(
            [&] { return std::make_shared<const Mesh>(make_mesh(outline_, error_at(stage), {})); });
    }

    [[nodiscard]] std::shared_ptr<const System> checked_system(
        std::shared_ptr<const Mesh> of) const {
        require_room(*outline_->layout, outline_->k, static_cast<double>(of->unknowns), "");
        return std::make_shared<const System>(std::move(of));
    }

    [[nodiscard]] std::shared_ptr<const System> system(std::size_t stage) const {
        const double bytes = System::bytes(static_cast<double>(mesh(stage)->unknowns));
        return std::static_pointer_cast<const System>(
            systems_.get(stage, bytes, [&] { return checked_system(mesh(stage)); }));
    }

    /// Solves these waves with the system that `make` gives, and decides where each goes next.
    template <class Make>
    void advance(const std::vector<Search*>& searches, double least_peak, const Make& make) const {
        std::shared_ptr<const System> made;
        try {
            made = make();
        } catch (const detail::NotEnoughMemory& refusal) {
            for (Search* search : searches) {
                if (!search->best) {
                    throw;
                }
                search->is_over = true;
                search->refusal = refusal.what();
            }
            return;
        }
        const std::size_t tasks = (searches.size() + waves_per_task - 1) / waves_per_task;
        detail::parallel_for(tasks, costs().solve * waves_per_task, [&](std::size_t task) {
            const std::size_t first = task * waves_per_task;
            std::vector<const IncidentWaves*> waves;
            for (std::size_t n = first; n < std::min(first + waves_per_task, searches.size());
                 ++n) {
                waves.push_back(&searches[n]->wave);
            }
            std::vector<Answer> answers = made->solve(waves, least_peak);
            for (std::size_t n = 0; n < answers.size(); ++n) {
                judge(*searches[first + n], std::move(answers[n]));
            }
        });
    }

    void judge(Search& search, Answer answer) const {
        const double error = answer.error();
        // An error near 1 says only that the mesh is far too coarse, as it is at a sharp resonance.
        constexpr double unresolved = 0.03;
        const bool gained =
            !search.best || error >= unresolved || error * least_gain <= search.best->error();
        // The mesh's error falls by steps, so one stage without a gain means nothing.
        const bool has_stalled =
            !gained && (!search.gained || answer.of_rounding.worse() > answer.of_mesh.worse());
        search.gained = gained;
        if (!search.best || error < search.best->error()) {
            search.best = std::move(answer);
        }
        search.is_over = error <= tol_ || has_stalled || error_at(search.stage) == finest_error;
        const double wanted = error_at(search.stage) * tol_ / std::min(error, 1.0) / least_gain;
        do {
            ++search.stage;
        } while (search.stage + 1 < stages &&
                 error_at(search.stage) > std::max(wanted, finest_error));
    }

    [[nodiscard]] std::optional<Shortfall> shortfall(const Answer& answer,
                                                     const std::string& refusal) const {
        if (answer.error() <= tol_) {
            return std::nullopt;
        }
        const double field = answer.of_mesh.field + answer.of_rounding.field;
        const std::string cause =
            !refusal.empty() ? "a finer mesh does not fit. " + refusal
            : field <= tol_  ? "the far field is too weak for so many digits of its own peak; the "
                               "field is still good"
            : answer.error() < 100 * finest_error
                ? "that is the rounding of double precision in Panels; loosen tol"
            : answer.of_mesh.worse() > answer.of_rounding.worse()
                ? "a finer mesh gains nothing; loosen tol"
                : "rounding is magnified that much, as it is by a sharp resonance or a very narrow "
                  "gap; loosen tol, or change the frequency a little";
        return Shortfall{.error = answer.error(),
                         .message = detail::message("the error reached is about ",
                                                    detail::rough_text(answer.error()),
                                                    ", above tol = ", tol_, ": ", cause)};
    }

    std::shared_ptr<const Outline> outline_;
    double tol_;
    std::array<detail::Lazy<std::shared_ptr<const Mesh>>, stages> meshes_;
    mutable detail::Cache systems_{least_cached_bytes};
};

}  // namespace

std::shared_ptr<const detail::SceneFactored> factor(std::shared_ptr<const detail::Layout> layout,
                                                    double k, const Panels& method) {
    // Even the outline takes a time that grows as the square of the number of segments.
    require_room(*layout, k, least_unknowns(*layout, k), "over ");
    return std::make_shared<const Factored>(std::move(layout), k, method.tol);
}

double seconds(const detail::Layout& layout, double k, const Panels& method) {
    const double digits = -std::log10(std::min(method.tol, loosest_error));
    double unknowns = 0.0;
    for (const detail::Segment& segment : layout.segments) {
        unknowns += 5 + 6 * digits + 0.9 * k * segment.length;
    }
    return 5e-4 + unknowns * unknowns * ((layout.ground ? 2e-7 : 1e-7) + 2.5e-11 * unknowns);
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
