// How far the terms of a sum cancel, and the error that this leaves in it.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "solver/cancellation.hpp"
#include "solver/line_sum.hpp"
#include "solver/settings.hpp"

namespace screenwave::detail {
namespace {

/// Directions round the circle, at steps that no grating repeats. The far field of a plane wave on
/// a finite geometry peaks too sharply for those to find, forwards and in the mirror direction.
std::vector<Direction> sampled_directions(std::vector<LineSum::Term> terms) {
    constexpr std::size_t spread = 64;
    std::vector<Direction> directions;
    for (std::size_t n = 1; n <= spread; ++n) {
        const double theta = 2 * std::numbers::pi * std::numbers::phi * static_cast<double>(n);
        directions.push_back({.x = std::cos(theta), .y = std::sin(theta)});
    }
    const Setup& setup = terms.front().solution->setup();
    const Direction axis = setup.geometry.axis();
    std::ranges::sort(terms, std::ranges::greater{},
                      [](const LineSum::Term& term) { return std::abs(term.weight); });
    for (const LineSum::Term& term : terms) {
        const auto* plane = std::get_if<PlaneWave>(&term.solution->wave().given);
        if (plane != nullptr && setup.is_finite() && directions.size() + 2 <= block_size) {
            const Direction d = plane->direction();
            const double twice = 2 * (d.x * axis.x + d.y * axis.y);
            directions.push_back(d);
            directions.push_back({.x = twice * axis.x - d.x, .y = twice * axis.y - d.y});
        }
    }
    return directions;
}

double largest_modulus(std::span<const Complex> values) {
    return std::abs(std::ranges::max(values, {}, [](Complex value) { return std::abs(value); }));
}

}  // namespace

void LineSum::measure_cancellation() {
    const std::vector<Direction> directions = sampled_directions(terms_);
    std::vector<Complex> values(directions.size());
    std::vector<Complex> sums(directions.size());
    for (const auto& [weight, solution] : terms_) {
        checkpoint();
        solution->far_field(directions, values);
        shares_.push_back(std::abs(weight) * largest_modulus(values));
        for (std::size_t n = 0; n < sums.size(); ++n) {
            sums[n] += weight * values[n];
        }
    }
    const double total = std::accumulate(shares_.begin(), shares_.end(), 0.0);
    if (total > 0.0) {
        largest_ = std::max(largest_modulus(sums), least_term_error * total);
        std::ranges::for_each(shares_, [&](double& share) { share /= largest_; });
        cancellation_ = total / largest_;
    }
}

double LineSum::error_estimate() const {
    double error = 0.0;
    for (std::size_t n = 0; n < terms_.size(); ++n) {
        error += shares_[n] * std::max(terms_[n].solution->error_estimate(), least_term_error);
    }
    return error;
}

std::size_t LineSum::digits_lost() const {
    if (problem_.method.get_if<Galerkin>() != nullptr || cancellation_ <= 1.0 ||
        (cancellation_ <= slight_cancellation && error_estimate() <= tolerance(problem_.method))) {
        return 0;
    }
    return static_cast<std::size_t>(std::ceil(std::log10(cancellation_)));
}

std::optional<Shortfall> LineSum::passed_on(std::optional<Shortfall> shortfall) const {
    const double tol = tolerance(problem_.method);
    if (!shortfall || tolerance(first().problem().method) == tol) {
        return shortfall;
    }
    const double error = shortfall->error * cancellation_;
    if (error <= tol) {
        return std::nullopt;
    }
    Shortfall passed = cancellation_shortfall(error, tol, cancellation_);
    passed.message += ". For one wave alone, " + shortfall->message;
    return passed;
}

std::optional<Shortfall> LineSum::find_shortfall() const {
    const double tol = tolerance(problem_.method);
    std::optional<Shortfall> worst;
    double rounding = 0.0;
    double placement = 0.0;
    for (std::size_t n = 0; n < terms_.size(); ++n) {
        const LineWave& wave = terms_[n].solution->wave();
        keep_worse(worst, terms_[n].solution->shortfall());
        rounding += shares_[n] * std::max(wave.rounding.of_solve, least_term_error);
        // Line sources all round the phase of the placement alike.
        if (std::holds_alternative<PlaneWave>(wave.given)) {
            placement += shares_[n] * wave.rounding.of_placement;
        }
    }
    worst = passed_on(std::move(worst));
    // The Galerkin method has no tolerance for its own error to miss.
    const double error =
        problem_.method.get_if<Galerkin>() != nullptr ? rounding : error_estimate();
    if (error > tol && (!worst || error > slight_cancellation * worst->error)) {
        add_cause(worst, cancellation_shortfall(error, tol, cancellation_));
    }
    if (const double allowed = std::max(tol, notable_rounding); placement > allowed && !worst) {
        worst = cancellation_shortfall(placement, allowed, cancellation_);
    }
    return worst;
}

std::optional<Shortfall> LineSum::rounding_at(const FieldBlock& block) const {
    if (cancellation_ <= slight_cancellation) {
        return std::nullopt;
    }
    const Setup& setup = first().setup();
    double furthest = 0.0;
    for (std::size_t n = 0; n < block.x.size(); ++n) {
        const Point point = setup.to_local(Point{.x = block.x[n], .y = block.y[n]});
        furthest = std::max({furthest, std::abs(point.x), std::abs(point.y)});
    }
    return cancellation_at_points(cancellation_, problem_.k, furthest, tolerance(problem_.method),
                                  shortfall_);
}

}  // namespace screenwave::detail
