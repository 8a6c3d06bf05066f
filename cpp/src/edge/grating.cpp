#include "edge/grating.hpp"

#include <array>
#include <vector>

#include "base/message.hpp"
#include "edge/density.hpp"
#include "edge/grating_field.hpp"
#include "edge/refine.hpp"
#include "edge/traces.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

struct GratingPart {
    GratingPart(const System& system, Direction direction) : wave(system, direction), field(wave) {}

    GratingWave wave;
    GratingField field;
};

using GratingAttempt = std::vector<std::unique_ptr<const GratingPart>>;

Verified<GratingAttempt> solve_one_wave(const Systems& systems, Direction direction) {
    const detail::IncidentSum alone{{.weight = 1.0, .wave = direction}};
    const auto solve = [&](std::size_t refinement) {
        GratingAttempt attempt;
        for (std::size_t part = 0; part < systems.parts(); ++part) {
            attempt.push_back(std::make_unique<const GratingPart>(
                *systems.system(part, 0, refinement), direction));
        }
        return attempt;
    };
    const auto compare = [&](const GratingAttempt& coarse, const GratingAttempt& fine) {
        Disagreement found;
        for (std::size_t part = 0; part < fine.size(); ++part) {
            const GratingWave& rough = coarse[part]->wave;
            const GratingWave& wave = fine[part]->wave;
            double square = 0.0;
            for (std::size_t n = 0; n < GratingWave::probes; ++n) {
                square = larger(square, std::norm(wave.probed()[n] - rough.probed()[n]));
            }
            found.far += std::sqrt(square);
            found.near += tip_difference(rough.response(), wave.response(), alone);
        }
        // Unless errors can add up over many edges within a radian or a cell, the finer solve is
        // the better by far.
        found.trust = systems.strips() == 1 && systems.span() >= 1.0 ? 4.0 : 1.0;
        return found;
    };
    return refine(systems, 1, systems.span(), solve, compare);
}

class OfGrating final : public detail::GratingScattered {
  public:
    OfGrating(const Systems& systems, const detail::IncidentSum& waves) : waves_(waves.size()) {
        const auto solve = [&](std::size_t n) {
            waves_[n] = {.weight = waves[n].weight,
                         .solved = solve_one_wave(systems, std::get<Direction>(waves[n].wave))};
        };
        waves.size() == 1 ? solve(0) : detail::parallel_for(waves.size(), 1e-4, solve);
    }

    [[nodiscard]] std::optional<Shortfall> field(const detail::FieldBlock& block) const override {
        clear(block);
        for (const Wave& wave : waves_) {
            for (const auto& part : wave.solved.attempt) {
                part->field.add(block, wave.weight);
            }
        }
        return std::nullopt;
    }

    void far_field(std::span<const Direction>, std::span<Complex>) const override {
        detail::refuse("a grating has no far field, but orders; use those");
    }

    void density(std::size_t strip, std::span<const double> s,
                 std::span<Complex> out) const override {
        jumps(strip, s, out, out);
    }

    void jumps(std::size_t strip, std::span<const double> s, std::span<Complex> of_u,
               std::span<Complex> of_du_dy) const override {
        jumps_in_cell(0.0, strip, s, of_u, of_du_dy);
    }

    void jumps_in_cell(double cell, std::size_t strip, std::span<const double> s,
                       std::span<Complex> of_u, std::span<Complex> of_du_dy) const override {
        std::ranges::fill(of_u, 0.0);
        std::ranges::fill(of_du_dy, 0.0);
        for (const Wave& wave : waves_) {
            for (const auto& part : wave.solved.attempt) {
                const Response& response = part->wave.response();
                add_density(response, strip, s, wave.weight * part->field.shift(cell),
                            response.edges->soft ? of_du_dy : of_u);
            }
        }
    }

    void amplitudes(std::span<const std::int64_t> orders, std::span<Complex> above,
                    std::span<Complex> below) const override {
        std::ranges::fill(above, 0.0);
        std::ranges::fill(below, 0.0);
        std::array<Complex, detail::block_size> values;
        for (const auto& part : first()) {
            part->wave.amplitudes(orders, values);
            const double parity = part->wave.response().edges->soft ? 1.0 : -1.0;
            for (std::size_t n = 0; n < orders.size(); ++n) {
                above[n] += values[n];
                below[n] += parity * values[n];
            }
        }
    }

    [[nodiscard]] std::optional<double> absorption() const override {
        double total = 0.0;
        for (const auto& part : first()) {
            const std::optional<double> value = absorption_of(part->wave.response());
            if (!value) {
                return std::nullopt;
            }
            total += *value;
        }
        return total * std::norm(waves_.front().weight);
    }

    [[nodiscard]] double error_estimate() const override { return worst().error_estimate(); }
    [[nodiscard]] std::optional<Shortfall> shortfall() const override { return worst().shortfall; }

    [[nodiscard]] std::size_t unknowns() const override {
        std::size_t total = 0;
        for (const auto& part : worst().attempt) {
            total += part->wave.response().modes->unknowns();
        }
        return total;
    }

  private:
    struct Wave {
        Complex weight;
        Verified<GratingAttempt> solved;
    };

    [[nodiscard]] const GratingAttempt& first() const { return waves_.front().solved.attempt; }

    [[nodiscard]] const Verified<GratingAttempt>& worst() const {
        return std::ranges::max_element(
                   waves_, {}, [](const Wave& wave) { return wave.solved.error_estimate(); })
            ->solved;
    }

    std::vector<Wave> waves_;
};

}  // namespace

std::shared_ptr<const detail::EdgeScattered> solve_grating(const Systems& systems,
                                                           const detail::IncidentSum& waves) {
    return std::make_shared<OfGrating>(systems, waves);
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
