#include "edge/grating.hpp"

#include <array>
#include <vector>

#include "base/message.hpp"
#include "base/resources.hpp"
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

/// A standing surface wave with its nodes at the tips shows neither there nor in the orders.
double difference_on_line(const GratingPart& coarse, const GratingPart& fine) {
    const Edges& edges = *fine.wave.response().edges;
    // In periods. No standing wave has nodes at all of them.
    std::array x{0.137, 0.3183, 0.6719, 0.8531};
    for (double& place : x) {
        place = edges.positions.front() + place * edges.period;
    }
    const std::array<double, x.size()> y{};
    std::array<Complex, x.size()> differences{};
    const detail::FieldBlock block{.x = x, .y = y, .u = differences, .du_dx = {}, .du_dy = {}};
    fine.field.add(block, 1.0);
    coarse.field.add(block, -1.0);
    double largest = 0.0;
    for (const Complex difference : differences) {
        largest = larger(largest, std::abs(difference));
    }
    return largest;
}

void require_room(const Systems& systems, std::size_t waves) {
    // Each wave keeps its amplitudes, and the modes that enter its cell.
    double bytes = 0.0;
    for (std::size_t part = 0; part < systems.parts(); ++part) {
        bytes +=
            static_cast<double>(2 * sizeof(Complex) * waves * systems.modes(part, 0, 1).unknowns());
    }
    detail::require_memory(
        bytes,
        detail::message("a sum of ", waves, " waves on a grating of ", systems.strips(), " strips"),
        "use fewer waves");
}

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
            const bool may_resonate = wave.response().edges->is_reactive();
            found.near +=
                std::max(tip_difference(rough.response(), wave.response(), alone),
                         may_resonate ? difference_on_line(*coarse[part], *fine[part]) : 0.0);
        }
        // Unless errors can add up over many edges within a radian or a cell, or a resonance
        // magnifies rounding, the finer solve is the better by far.
        found.trust =
            systems.strips() == 1 && systems.span() >= 1.0 && !systems.is_reactive() ? 4.0 : 1.0;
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
        if (waves.size() == 1) {
            solve(0);
        } else {
            require_room(systems, waves.size());
            detail::parallel_for(waves.size(), 1e-4, solve);
        }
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
