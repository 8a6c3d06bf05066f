#include "solver/term_by_term.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <utility>

#include "base/message.hpp"
#include "base/parallel.hpp"
#include "base/resources.hpp"
#include "solver/shortfalls.hpp"

namespace screenwave::detail {
namespace {

/// What a term keeps once it has given a field.
constexpr double bytes_an_unknown = 250.0;
/// Each term's shortcuts for many points may take 64 MB more.
constexpr std::size_t most_with_shortcuts = 4;

double largest_modulus(std::span<const Complex> values) {
    return std::abs(std::ranges::max(values, {}, [](Complex value) { return std::abs(value); }));
}

class TermByTerm final : public Scattered {
  public:
    TermByTerm(const Factored& factored, Lighting lighting)
        : lighting_(std::move(lighting)), solved_(lighting_.terms.size()) {
        parallel_for(solved_.size(), factored.costs().solve,
                     [&](std::size_t n) { solved_[n] = factored.solve(lighting_.terms[n].wave); });
    }

    [[nodiscard]] std::optional<Shortfall> field(const FieldBlock& block) const override {
        has_room_.get([&] {
            require_memory(bytes_an_unknown * static_cast<double>(unknowns() * solved_.size()),
                           message("Galerkin's field for a sum of ", solved_.size(), " waves"),
                           "use fewer waves, a wider beam or EdgeWaves");
            return true;
        });
        const std::size_t in_all = solved_.size() <= most_with_shortcuts ? block.points_in_all : 0;
        std::optional<Shortfall> worst;
        add_up<3>({block.u, block.du_dx, block.du_dy},
                  [&](const Scattered& term, const auto& values) {
                      keep_worse(worst, term.field({.x = block.x,
                                                    .y = block.y,
                                                    .u = values[0],
                                                    .du_dx = values[1],
                                                    .du_dy = values[2],
                                                    .points_in_all = in_all}));
                  });
        return worst;
    }

    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override {
        add_up<1>({out}, [&](const Scattered& term, const auto& values) {
            term.far_field(directions, values[0]);
        });
    }

    void density(std::size_t strip, std::span<const double> s,
                 std::span<Complex> out) const override {
        add_up<1>({out}, [&](const Scattered& term, const auto& values) {
            term.density(strip, s, values[0]);
        });
    }

    [[nodiscard]] double error_estimate() const override {
        return error_.get([&] { return estimate_error(); });
    }

    [[nodiscard]] std::size_t unknowns() const override { return solved_.front()->unknowns(); }

    [[nodiscard]] std::optional<Shortfall> shortfall() const override {
        std::optional<Shortfall> worst;
        for (const auto& term : solved_) {
            keep_worse(worst, term->shortfall());
        }
        return worst;
    }

  private:
    /// Writes into `out` the weighted sums of what evaluate(term, values) writes for each term.
    template <std::size_t Count, class Evaluate>
    void add_up(const std::array<std::span<Complex>, Count>& out, const Evaluate& evaluate) const {
        std::array<std::array<Complex, block_size>, Count> room;
        std::array<std::span<Complex>, Count> values;
        for (std::size_t part = 0; part < Count; ++part) {
            values[part] = {room[part].data(), out[part].size()};
            std::ranges::fill(out[part], 0.0);
        }
        for (std::size_t term = 0; term < solved_.size(); ++term) {
            checkpoint();
            evaluate(*solved_[term], values);
            for (std::size_t part = 0; part < Count; ++part) {
                for (std::size_t n = 0; n < out[part].size(); ++n) {
                    out[part][n] += lighting_.terms[term].weight * values[part][n];
                }
            }
        }
    }

    /// Directions at steps that no grating repeats, and the peaks of the strongest waves, which are
    /// too sharp for those to find.
    [[nodiscard]] std::vector<Direction> sampled_directions() const {
        constexpr std::size_t spread = 64;
        std::vector<Direction> directions;
        for (std::size_t n = 1; n <= spread; ++n) {
            const double theta = 2 * std::numbers::pi * std::numbers::phi * static_cast<double>(n);
            directions.push_back({.x = std::cos(theta), .y = std::sin(theta)});
        }
        IncidentSum terms = lighting_.terms;
        std::ranges::sort(terms, std::ranges::greater{},
                          [](const IncidentTerm& term) { return std::abs(term.weight); });
        for (std::size_t n = 0; n < terms.size() && directions.size() < block_size; ++n) {
            directions.push_back(std::get<Direction>(terms[n].wave));
        }
        return directions;
    }

    /// If the terms F_j have relative errors e_j, that of their sum F is at most
    /// sum |w_j| e_j max|F_j| / max|F|.
    [[nodiscard]] double estimate_error() const {
        const std::vector<Direction> directions = sampled_directions();
        std::vector<Complex> values(directions.size());
        double error = 0.0;
        for (std::size_t n = 0; n < solved_.size(); ++n) {
            solved_[n]->far_field(directions, values);
            error += std::abs(lighting_.terms[n].weight) * largest_modulus(values) *
                     solved_[n]->error_estimate();
        }
        far_field(directions, values);
        const double peak = std::max(largest_modulus(values), lighting_.least_peak);
        return error > 0.0 ? error / std::max(peak, error) : 0.0;
    }

    Lighting lighting_;
    std::vector<std::shared_ptr<const Scattered>> solved_;
    Lazy<double> error_;
    Lazy<bool> has_room_;
};

}  // namespace

std::shared_ptr<const Scattered> solve_term_by_term(const Factored& factored, Lighting lighting) {
    if (lighting.terms.size() == 1) {
        return factored.solve(lighting.terms.front().wave);
    }
    return std::make_shared<TermByTerm>(factored, std::move(lighting));
}

}  // namespace screenwave::detail
