// Keeps the promise of `tol`. Systems come in a fixed series of stages, each made for a smaller
// error, and a wave moves along it until two agree. So its answer depends on no other wave.
#include "corner/method.hpp"

#include <limits>
#include <optional>
#include <utility>

#include "base/cache.hpp"
#include "base/limits.hpp"
#include "base/message.hpp"
#include "base/progress.hpp"
#include "base/resources.hpp"
#include "corner/check.hpp"
#include "corner/scattered.hpp"
#include "corner/system.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

/// The error for which the first stage is made, in tolerances: in all, and for each corner of many.
constexpr double first_error = 1.5;
constexpr double first_error_a_corner = 16.0;
constexpr double stage_ratio = 10.0;
constexpr double loosest_error = 3e-3;
constexpr double finest_error = 1e-16;
constexpr std::size_t stages = 16;
constexpr double least_cached_bytes = 1e8;
/// The memory of a sum is estimated from a few of its waves, once those are a small share.
constexpr std::size_t sampled_waves = 8;
constexpr std::size_t least_sampled_waves = 32 * sampled_waves;
/// Of assembly and a dozen sweeps.
constexpr double seconds_an_entry = 1.2e-8;

double decay_at(const Setting& setting, double tol, std::size_t stage) {
    const double share =
        std::min(first_error, first_error_a_corner / static_cast<double>(setting.corners.size()));
    const double first = std::clamp(share * tol, stage_ratio * finest_error, loosest_error);
    return static_cast<double>(stage) * std::log(stage_ratio) - std::log(first);
}

double solve_seconds(const Size& size) {
    return 5e-5 + 4e-7 * static_cast<double>(size.unknowns) + 1.7 * seconds_an_entry * size.entries;
}

class Factored : public detail::SceneFactored {
  public:
    Factored(std::shared_ptr<const Setting> setting, double tol)
        : setting_(std::move(setting)),
          tol_(tol),
          size_(System::size_of(*setting_, setting_->scale, decay_at(*setting_, tol, 1))) {
        require_room(size_, 2.0);
    }

    void prepare() const override {
        static_cast<void>(system(0, 0));
        static_cast<void>(system(1, 0));
    }

    [[nodiscard]] std::vector<std::shared_ptr<const detail::SceneScattered>> solve(
        std::span<const detail::IncidentSum> waves, double least_peak) const override {
        std::vector<std::shared_ptr<const detail::SceneScattered>> results(waves.size());
        if (waves.size() == 1) {
            results[0] = solve_one(waves[0], least_peak);
        } else {
            detail::parallel_for(waves.size(), costs().solve, [&](std::size_t n) {
                results[n] = solve_one(waves[n], least_peak);
            });
        }
        return results;
    }

    [[nodiscard]] std::size_t unknowns() const override { return size_.unknowns; }

    [[nodiscard]] detail::Costs costs() const override {
        const double direction = 1e-7 + 2e-9 * static_cast<double>(size_.unknowns);
        return {.solve = solve_seconds(size_) / 2,
                .field_point = 12 * direction,
                .direction = direction};
    }

  private:
    void require_room(const Size& size, double copies) const {
        detail::require_memory(
            copies * size.bytes(),
            detail::message("CornerWaves needs ", size.unknowns, " unknowns for the ",
                            setting_->network->legs().size(), " rays between corners, which"),
            "use fewer vertices or a looser tol, or Panels");
    }

    /// Each wave of a sum keeps its own beams, and what it brings to every corner that it lights.
    /// A sample tells how much that is, before the rest are traced.
    void require_room(const detail::IncidentSum& terms) const {
        if (terms.size() < least_sampled_waves) {
            return;
        }
        detail::IncidentSum sample;
        for (std::size_t n = 0; n < sampled_waves; ++n) {
            sample.push_back(terms[(2 * n + 1) * terms.size() / (2 * sampled_waves)]);
        }
        const Lighting lighting(setting_, sample);
        const double spectra = Spectra::bytes_of(lighting, poles_of_legs(lighting, setting_->scale),
                                                 decay_at(*setting_, tol_, 1));
        // Two stages are held at once, and the allocator adds about a quarter.
        const double bytes_a_wave = (lighting.bytes() + 2.5 * spectra) / sampled_waves;
        detail::require_memory(bytes_a_wave * static_cast<double>(terms.size()),
                               detail::message("a sum of ", terms.size(), " waves on ",
                                               setting_->corners.size(), " corners"),
                               "use fewer waves, a wider beam or fewer vertices, or Panels");
    }

    [[nodiscard]] std::shared_ptr<const System> system(std::size_t stage, int halvings) const {
        const double scale = std::ldexp(setting_->scale, -halvings);
        const double decay = decay_at(*setting_, tol_, stage);
        const Size size =
            stage <= 1 && halvings == 0 ? size_ : System::size_of(*setting_, scale, decay);
        const std::size_t key = stage + stages * static_cast<std::size_t>(halvings);
        return std::static_pointer_cast<const System>(systems_.get(key, size.bytes(), [&] {
            require_room(size, 1.0);
            return std::make_shared<const System>(setting_, scale, decay);
        }));
    }

    [[nodiscard]] std::shared_ptr<const Scattered> solve_one(const detail::IncidentSum& terms,
                                                             double least_peak) const {
        require_room(terms);
        const auto lighting = std::make_shared<const Lighting>(setting_, terms);
        detail::Stage progress("solving", static_cast<double>(size_.unknowns));
        const int halvings = lighting->halvings();
        const LegPoles poles = poles_of_legs(*lighting, std::ldexp(setting_->scale, -halvings));
        System::Solved best = system(0, halvings)->solve(lighting, poles);
        const double peak = std::max(peak_of(best.spectra), least_peak / lighting->strength());
        std::optional<Errors> errors;
        std::size_t unknowns = 0;
        std::string cause;
        for (std::size_t stage = 1; stage < stages; ++stage) {
            progress.reach(static_cast<double>(stage) / static_cast<double>(stage + 1));
            std::shared_ptr<const System> finer;
            try {
                finer = system(stage, halvings);
            } catch (const detail::NotEnoughMemory& refusal) {
                if (!errors) {
                    throw;
                }
                cause = std::string("a finer rule does not fit. ") + refusal.what();
                break;
            }
            System::Solved fine = finer->solve(lighting, poles);
            Errors found = difference(best.spectra, fine.spectra, peak);
            found.field = std::max(found.field, fine.residual);
            const bool has_stalled =
                errors && !(found.worse() < errors->worse() / 2) && errors->field < 1e-11;
            best = std::move(fine);
            errors = found;
            unknowns = finer->unknowns();
            if (found.worse() <= tol_ || has_stalled ||
                decay_at(*setting_, tol_, stage) > -std::log(finest_error)) {
                break;
            }
        }
        // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the first stage sets it or throws
        Errors reached = errors.value();
        if (!poles.is_complete) {
            reached = {.far_field = 1.0, .field = 1.0};
            cause = "the wave runs round a closed loop of corners; use Panels, or turn it a little";
        }
        return std::make_shared<const Scattered>(std::move(best.spectra), unknowns,
                                                 std::min(reached.far_field, 1.0),
                                                 shortfall(reached, lighting->reach(), cause));
    }

    [[nodiscard]] std::optional<Shortfall> shortfall(const Errors& errors, double reach,
                                                     std::string cause) const {
        const double floor = detail::limits::rounding_floor * reach;
        const bool too_tight = tol_ < detail::limits::tightest_tolerance;
        if (errors.worse() <= tol_ + (too_tight ? 0.0 : floor)) {
            return std::nullopt;
        }
        if (cause.empty()) {
            cause = too_tight ? "double precision cannot give that many digits"
                    : errors.field <= tol_ + floor
                        ? "the far field is too weak for so many digits of its own peak, as the "
                          "corners' waves cancel in rounding; the field is still good"
                        : "rounding errors grow in this problem, and finer rules do not help; "
                          "loosen tol, or use Panels";
        }
        const double error = std::min(errors.worse(), 1.0);
        return Shortfall{
            .error = error,
            .message = detail::message("the error reached is about ", detail::rough_text(error),
                                       ", above tol = ", tol_, ": ", cause)};
    }

    std::shared_ptr<const Setting> setting_;
    double tol_;
    /// Of the second stage, which is most waves' last.
    Size size_;
    mutable detail::Cache systems_{least_cached_bytes};
};

}  // namespace

std::shared_ptr<const detail::SceneFactored> factor(std::shared_ptr<const rays::Network> network,
                                                    double k, const CornerWaves& method) {
    return std::make_shared<const Factored>(std::make_shared<const Setting>(std::move(network), k),
                                            method.tol);
}

double seconds(std::shared_ptr<const rays::Network> network, double k, const CornerWaves& method) {
    const Setting setting(std::move(network), k);
    for (const rays::Leg& leg : setting.network->legs()) {
        const Corner& corner = setting.corners[leg.wedge];
        if (corner.order > 2 &&
            !Comb::can_hold(corner, Comb::rule_for(corner, setting.radians(leg.length),
                                                   setting.scale, -std::log(finest_error)))) {
            return std::numeric_limits<double>::infinity();
        }
    }
    return solve_seconds(System::size_of(setting, setting.scale, decay_at(setting, method.tol, 1)));
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
