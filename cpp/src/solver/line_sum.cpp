#include "solver/line_sum.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "solver/blocks.hpp"
#include "solver/radiation.hpp"
#include "solver/terms.hpp"

namespace screenwave::detail {
namespace {

/// Writes into `out` the weighted sums of what evaluate(solution, values) writes for each term.
template <std::size_t Count, class Evaluate>
void add_up(std::span<const LineSum::Term> terms, const std::array<std::span<Complex>, Count>& out,
            const Evaluate& evaluate) {
    std::array<std::array<Complex, block_size>, Count> room;
    std::array<std::span<Complex>, Count> values;
    for (std::size_t part = 0; part < Count; ++part) {
        values[part] = {room[part].data(), out[part].size()};
        std::ranges::fill(out[part], 0.0);
    }
    for (const auto& [weight, solution] : terms) {
        checkpoint();
        evaluate(*solution, values);
        for (std::size_t part = 0; part < Count; ++part) {
            for (std::size_t n = 0; n < out[part].size(); ++n) {
                const Complex sum = out[part][n] + scaled(weight, values[part][n]);
                out[part][n] = is_infinite(sum) ? infinity : sum;
            }
        }
    }
}

}  // namespace

LineSum::LineSum(const Problem& problem, std::vector<Term> terms)
    : problem_(problem), terms_(std::move(terms)) {
    const auto count = static_cast<double>(terms_.size());
    problem_.costs = first().problem().costs;
    problem_.costs.field_point *= count;
    problem_.costs.direction *= count;
    measure_cancellation();
    shortfall_ = find_shortfall();
}

std::optional<Shortfall> LineSum::field(Field which, const FieldBlock& block) const {
    std::optional<Shortfall> worst;
    add_up<3>(terms_, {block.u, block.du_dx, block.du_dy},
              [&](const LineSolution& term, const auto& values) {
                  keep_worse(worst, term.field(which, {.x = block.x,
                                                       .y = block.y,
                                                       .u = values[0],
                                                       .du_dx = values[1],
                                                       .du_dy = values[2]}));
              });
    worst = passed_on(std::move(worst));
    keep_worse(worst, rounding_at(block));
    return worst;
}

std::vector<Direction> LineSum::far_poles() const {
    std::vector<Direction> poles;
    for (const Term& term : terms_) {
        std::ranges::copy(term.solution->far_poles(), std::back_inserter(poles));
    }
    return poles;
}

void LineSum::far_field(std::span<const Direction> directions, std::span<Complex> out) const {
    add_up<1>(terms_, {out}, [&](const LineSolution& term, const auto& values) {
        term.far_field(directions, values[0]);
    });
}

void LineSum::density(std::span<const double> s, std::span<Complex> out) const {
    add_up<1>(terms_, {out},
              [&](const LineSolution& term, const auto& values) { term.density(s, values[0]); });
}

void LineSum::jumps(std::span<const double> s, std::span<Complex> of_u,
                    std::span<Complex> of_du_dn) const {
    add_up<2>(terms_, {of_u, of_du_dn}, [&](const LineSolution& term, const auto& values) {
        term.jumps(s, values[0], values[1]);
    });
}

Complex LineSum::monostatic() const {
    if (terms_.size() > 1) {
        refuse_sum("monostatic");
    }
    return terms_.front().weight * first().monostatic();
}

double LineSum::transmission() const {
    if (first().setup().is_aperture() && (terms_.size() > 1 || terms_.front().weight == 0.0)) {
        refuse_sum("transmission");
    }
    return first().transmission();
}

/// For plane waves w_j along d_j, the optical theorem is k sigma = Im sum conj(w_j) F(d_j).
double LineSum::compute_cross_section() const {
    double size = 0.0;
    std::vector<Direction> forward;
    for (const Term& term : terms_) {
        term.solution->check_cross_section();
        size = std::max(size, term.solution->radiating_size());
        if (const auto* plane = std::get_if<PlaneWave>(&term.solution->wave().given)) {
            forward.push_back(plane->direction());
        }
    }
    const Direction axis = first().setup().geometry.axis();
    const Radiation radiation(problem_, size,
                              [&](std::span<const Direction> local, std::span<Complex> out) {
                                  std::array<Direction, block_size> turned;
                                  std::ranges::transform(local, turned.begin(), [&](Direction d) {
                                      return Direction{.x = axis.x * d.x - axis.y * d.y,
                                                       .y = axis.y * d.x + axis.x * d.y};
                                  });
                                  far_field({turned.data(), local.size()}, out);
                              });
    if (forward.size() < terms_.size()) {
        return radiation.of_screen();
    }
    std::vector<Complex> values(forward.size());
    for_each_block(forward.size(), problem_.costs.direction,
                   [&](std::size_t at, std::size_t count) {
                       far_field({&forward[at], count}, {&values[at], count});
                   });
    double extinction = 0.0;
    double weights = 0.0;
    for (std::size_t n = 0; n < terms_.size(); ++n) {
        extinction += (std::conj(terms_[n].weight) * values[n]).imag();
        weights += std::abs(terms_[n].weight);
    }
    return radiation.of_plane_waves(extinction, weights * largest_,
                                    [&] { return error_estimate(); });
}

double LineSum::cross_section() const {
    return cross_section_.get([&] { return compute_cross_section(); });
}

std::size_t LineSum::unknowns() const {
    std::size_t most = 0;
    for (const Term& term : terms_) {
        most = std::max(most, term.solution->unknowns());
    }
    return most;
}

}  // namespace screenwave::detail
