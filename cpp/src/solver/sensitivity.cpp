// Derivatives by the positions of the edges, from Hadamard's formula.
//
// Let B be the strength of the field's singularity at an edge, and B' that for a second wave: the
// plane wave that travels against a direction of observation, or a line source at a point of
// observation. Then the far field there, or the field, changes at the rate
//
//     -(i/2) k side B B',    with side = +1 at a strip's start and -1 at its end.
//
// B' is linear in the second wave, so any weighted sum of those is one solve.
#include <algorithm>
#include <cmath>
#include <screenwave/solver.hpp>

#include "base/message.hpp"
#include "solver/line_solution.hpp"
#include "solver/settings.hpp"

namespace screenwave {
namespace {

using detail::IncidentSum;
using detail::IncidentTerm;

class Derivatives {
  public:
    explicit Derivatives(const detail::SolutionState& state)
        : solution_(checked(state)),
          setup_(solution_.setup()),
          strengths_(solution_.by_edge_waves().tips()) {}

    [[nodiscard]] std::size_t ends() const { return 2 * setup_.screen.strips.size(); }

    [[nodiscard]] IncidentTerm towards(double theta) const {
        solution_.check_angles({&theta, 1});
        const Direction leaving{.x = std::cos(theta), .y = std::sin(theta)};
        const Direction local = setup_.to_local(leaving);
        return {.weight = solution_.far_factor(leaving, local),
                .wave = Direction{.x = -local.x, .y = -local.y}};
    }

    [[nodiscard]] IncidentTerm at(Point point) const {
        const Point local = setup_.to_local(point);
        return {.weight = solution_.babinet_sign(local.y) * solution_.factor(), .wave = local};
    }

    /// Writes the derivatives of the weighted sum of what these waves observe.
    std::optional<Shortfall> write(IncidentSum second, Complex* out) const {
        std::optional<Shortfall> shortfall = rounding_at(second);
        std::fill_n(out, ends(), 0.0);
        std::erase_if(second, [](const IncidentTerm& term) { return term.weight == 0.0; });
        double scale = 0.0;
        for (const IncidentTerm& term : second) {
            scale = std::max(scale, std::abs(term.weight));
        }
        std::ranges::for_each(second, [&](IncidentTerm& term) { term.weight /= scale; });
        const detail::Tips tips = solution_.by_edge_waves().tips_for(second);
        const Complex factor(0.0, -0.5 * setup_.screen.k * scale);
        std::size_t edge = 0;
        for (std::size_t end = 0; end < ends(); ++end) {
            if (std::isfinite(position(end))) {
                out[end] =
                    (end % 2 == 0 ? factor : -factor) * strengths_[edge] * tips.strengths[edge];
                ++edge;
            }
        }
        mark_tips(second, out);
        detail::keep_worse(shortfall, tips.shortfall);
        return shortfall;
    }

  private:
    static const detail::LineSolution& checked(const detail::SolutionState& state) {
        const detail::LineSolution* solution = state.on_line();
        if (solution == nullptr || solution->setup().walls || solution->setup().is_grating() ||
            !solution->setup().is_perfect()) {
            detail::refuse(
                "sensitivity belongs to a Screen or an Aperture that is soft or hard; for ",
                "anything else, take differences of two solves");
        }
        return *solution;
    }

    [[nodiscard]] std::optional<Shortfall> rounding_at(const IncidentSum& second) const {
        double furthest = 0.0;
        for (const IncidentTerm& term : second) {
            if (const auto* point = std::get_if<Point>(&term.wave)) {
                furthest = std::max(furthest, setup_.furthest_edge(*point));
            }
        }
        return solution_.wave().rounding.at_points(setup_.screen.k, furthest,
                                                   detail::tolerance(setup_.problem.method));
    }

    [[nodiscard]] double position(std::size_t end) const {
        const Interval& strip = setup_.screen.strips[end / 2];
        return end % 2 == 0 ? strip.start : strip.end;
    }

    /// The field at a tip changes infinitely fast as that tip moves.
    void mark_tips(const IncidentSum& second, Complex* out) const {
        for (const IncidentTerm& term : second) {
            const auto* point = std::get_if<Point>(&term.wave);
            const auto strip = point != nullptr && point->y == 0.0
                                   ? detail::interval_at(setup_.screen.strips, point->x)
                                   : std::nullopt;
            for (std::size_t end = 0; strip && end < 2; ++end) {
                if (position(2 * *strip + end) == point->x) {
                    out[2 * *strip + end] = detail::infinity;
                }
            }
        }
    }

    const detail::LineSolution& solution_;
    const detail::Setup& setup_;
    std::vector<Complex> strengths_;
};

/// `probe` gives each value's second wave, or nothing if its argument is not finite.
template <class Probe>
std::optional<Shortfall> differentiate(const detail::SolutionState& state, std::size_t count,
                                       const Complex* weights, Complex* out, const Probe& probe) {
    const Derivatives derivatives(state);
    const std::size_t ends = derivatives.ends();
    if (weights == nullptr) {
        detail::WorstShortfall worst;
        detail::parallel_for(count, state.problem().costs.solve, [&](std::size_t n) {
            if (const std::optional<IncidentTerm> term = probe(derivatives, n)) {
                worst.add(derivatives.write({*term}, out + n * ends));
            } else {
                std::fill_n(out + n * ends, ends, detail::not_a_number);
            }
        });
        return worst.get();
    }
    IncidentSum all;
    for (std::size_t n = 0; n < count; ++n) {
        const std::optional<IncidentTerm> term = probe(derivatives, n);
        if (!term || !std::isfinite(std::abs(weights[n]))) {
            std::fill_n(out, ends, detail::not_a_number);
            return std::nullopt;
        }
        all.push_back({.weight = weights[n] * term->weight, .wave = term->wave});
    }
    return derivatives.write(std::move(all), out);
}

}  // namespace

std::optional<Shortfall> Solution::sensitivity(std::size_t count, const double* theta,
                                               const Complex* weights, Complex* out) const {
    return differentiate(*state_, count, weights, out, [&](const Derivatives& of, std::size_t n) {
        return std::isfinite(theta[n]) ? std::optional(of.towards(theta[n])) : std::nullopt;
    });
}

std::optional<Shortfall> Solution::sensitivity(std::size_t count, const double* x, const double* y,
                                               const Complex* weights, Complex* out) const {
    return differentiate(*state_, count, weights, out, [&](const Derivatives& of, std::size_t n) {
        return std::isfinite(x[n]) && std::isfinite(y[n])
                   ? std::optional(of.at({.x = x[n], .y = y[n]}))
                   : std::nullopt;
    });
}

std::vector<Complex> Solution::sensitivity(double theta) const {
    std::vector<Complex> values(Derivatives(*state_).ends());
    static_cast<void>(sensitivity(1, &theta, nullptr, values.data()));
    return values;
}

std::vector<Complex> Solution::sensitivity(double x, double y) const {
    std::vector<Complex> values(Derivatives(*state_).ends());
    static_cast<void>(sensitivity(1, &x, &y, nullptr, values.data()));
    return values;
}

}  // namespace screenwave
