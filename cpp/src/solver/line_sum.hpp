// A sum of waves on a line, from a solution for each. The sum is taken above Babinet's principle,
// so its waves may come from both sides of a wall.
//
// If the terms F_j have relative errors e_j, that of their sum F is at most
//     sum |w_j| e_j max|F_j| / max|F|,
// and with every e_j = 1 that is the cancellation.
#pragma once

#include <memory>
#include <vector>

#include "solver/line_solution.hpp"

namespace screenwave::detail {

class LineSum final : public SolutionState {
  public:
    struct Term {
        Complex weight;
        std::shared_ptr<const LineSolution> solution;
    };

    /// `problem` has the tolerance of the sum. The terms may have been solved to a tighter one.
    LineSum(const Problem& problem, std::vector<Term> terms);

    /// By how many powers of ten the terms' tolerance must be tighter than that of the sum.
    [[nodiscard]] std::size_t digits_lost() const;

    [[nodiscard]] const Problem& problem() const override { return problem_; }
    [[nodiscard]] std::optional<Shortfall> field(Field which,
                                                 const FieldBlock& block) const override;
    [[nodiscard]] std::vector<Direction> far_poles() const override;
    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override;
    [[nodiscard]] Complex monostatic() const override;
    void density(std::span<const double> s, std::span<Complex> out) const override;
    void jumps(std::span<const double> s, std::span<Complex> of_u,
               std::span<Complex> of_du_dn) const override;
    [[nodiscard]] double cross_section() const override;
    [[nodiscard]] double transmission() const override;
    [[nodiscard]] double absorption() const override { return first().absorption(); }
    [[nodiscard]] double error_estimate() const override;
    [[nodiscard]] const std::optional<Shortfall>& shortfall() const override { return shortfall_; }
    [[nodiscard]] std::size_t unknowns() const override;

  private:
    [[nodiscard]] const LineSolution& first() const { return *terms_.front().solution; }

    // line_sum_error.cpp
    void measure_cancellation();
    [[nodiscard]] std::optional<Shortfall> find_shortfall() const;
    /// What becomes of a term's shortfall at some points.
    [[nodiscard]] std::optional<Shortfall> passed_on(std::optional<Shortfall> shortfall) const;
    [[nodiscard]] std::optional<Shortfall> rounding_at(const FieldBlock& block) const;

    [[nodiscard]] double compute_cross_section() const;

    Problem problem_;
    std::vector<Term> terms_;
    /// max|F|
    double largest_ = 0.0;
    /// |w_j| max|F_j| / max|F|
    std::vector<double> shares_;
    double cancellation_ = 0.0;
    std::optional<Shortfall> shortfall_;
    Lazy<double> cross_section_;
};

}  // namespace screenwave::detail
