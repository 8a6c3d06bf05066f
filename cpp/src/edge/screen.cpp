#include "edge/screen.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/parallel.hpp"
#include "edge/costs.hpp"
#include "edge/density.hpp"
#include "edge/many_points.hpp"
#include "edge/mode_tables.hpp"
#include "edge/source_power.hpp"
#include "edge/traces.hpp"
#include "edge/verified.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {
namespace {

/// With more strips than this, even a few points may gain from being taken together.
constexpr std::size_t many_strips = 16;
/// Each point of a batch takes some 60 bytes, or 100 for a spectral field, which gains more from a
/// large one.
constexpr std::size_t batch_for_few = 100000;
constexpr std::size_t batch_for_many = std::size_t{1} << 20U;

/// The sum over the edges at so many points takes as long as a further solve.
constexpr std::size_t points_as_a_solve = 3000;

std::size_t zone_of_sources(const Systems& systems, const detail::IncidentSum& terms) {
    std::size_t zone = 0;
    for (const detail::IncidentTerm& term : terms) {
        if (const auto* source = std::get_if<Point>(&term.wave)) {
            zone = std::max(zone, systems.zone_for(*source));
        }
    }
    return zone;
}

std::vector<Complex> tips_of(const Systems& systems, const Attempt& attempt) {
    std::vector<Complex> strengths(systems.edges(0).positions.size());
    for (std::size_t edge = 0; edge < strengths.size() && !attempt.empty(); ++edge) {
        const Response& response = attempt.front()->response;
        strengths[edge] = response.tip_strength(edge);
        for (const LineTerm& source : response.sources) {
            strengths[edge] += source.at_tip(*response.edges, edge);
        }
    }
    return strengths;
}

class OfScreen final : public detail::ScreenScattered {
  public:
    OfScreen(std::shared_ptr<const Systems> systems, detail::Lighting lighting)
        : systems_(std::move(systems)),
          lighting_(std::move(lighting)),
          first_zone_(zone_of_sources(*systems_, lighting_.terms)),
          first_(solve_verified(*systems_, first_zone_, lighting_, false)) {}

    [[nodiscard]] std::optional<Shortfall> field(const detail::FieldBlock& block) const override {
        return many_fields(block, false);
    }

    [[nodiscard]] std::size_t points_together(std::size_t count) const override {
        if (systems_->strips() > many_strips) {
            return batch_for_many;
        }
        return count >= ModeTables::fewest_points ? batch_for_few : 0;
    }

    [[nodiscard]] std::optional<Shortfall> many_fields(const detail::FieldBlock& all,
                                                       bool less_wall) const override {
        clear(all);
        std::optional<Shortfall> shortfall;
        for (std::size_t part = 0; part < first_.attempt.size(); ++part) {
            // A table radiates the first solve's density with the true kernel, so it holds at any
            // distance. The strips that it leaves out hold only within their zone.
            const bool holds_everywhere =
                SpectralField::has_all(*first_.attempt[part]->response.edges);
            Indices indices = all_indices(all.x.size());
            if (holds_everywhere) {
                indices = add_spectral(part, first_zone_, all, std::move(indices), less_wall);
            }
            std::array<Indices, Systems::zones> by_zone;
            for (const Index n : indices) {
                by_zone[zone_for(all.x[n], all.y[n])].push_back(n);
            }
            for (std::size_t zone = first_zone_; zone < Systems::zones; ++zone) {
                indices = std::move(by_zone[zone]);
                if (indices.empty()) {
                    continue;
                }
                if (!holds_everywhere) {
                    indices = add_spectral(part, zone, all, std::move(indices), less_wall);
                }
                const Verified<Attempt>& solved = at_zone(zone);
                const Response& response = solved.attempt[part]->response;
                add_field_at(response, all, std::move(indices), less_wall,
                             error_in(zone, response));
                if (zone > first_zone_ && solved.shortfall) {
                    shortfall = solved.shortfall;
                }
            }
        }
        return shortfall;
    }

    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override {
        std::ranges::fill(out, 0.0);
        for (const auto& part : first_.attempt) {
            part->far_field->add(directions, out);
        }
    }

    [[nodiscard]] std::optional<detail::FarFunction> tabulated_far_field(
        std::size_t count) const override {
        std::vector<const Spectrum*> tables;
        double seconds = 0.0;
        for (const auto& part : first_.attempt) {
            const Response& response = part->response;
            tables.push_back(far_table_for(*part, lighting_, systems_->tolerance(), count));
            seconds += tables.back() != nullptr ? Spectrum::seconds_a_value
                                                : static_cast<double>(response.edges->strips) *
                                                      Work(response).piece_seconds();
        }
        if (std::ranges::count(tables, nullptr) == std::ssize(tables)) {
            return std::nullopt;
        }
        const auto evaluate = [this, tables](std::span<const Direction> directions,
                                             std::span<Complex> out) {
            std::ranges::fill(out, 0.0);
            for (std::size_t part = 0; part < tables.size(); ++part) {
                first_.attempt[part]->far_field->add(directions, out, tables[part]);
            }
        };
        return detail::FarFunction{.evaluate = evaluate, .seconds_each = seconds};
    }

    void density(std::size_t strip, std::span<const double> s,
                 std::span<Complex> out) const override {
        jumps(strip, s, out, out);
    }

    void jumps(std::size_t strip, std::span<const double> s, std::span<Complex> of_u,
               std::span<Complex> of_du_dy) const override {
        const auto [lowest, highest] = std::ranges::minmax(s);
        const std::size_t zone = std::max(zone_for(lowest, 0.0), zone_for(highest, 0.0));
        std::ranges::fill(of_u, 0.0);
        std::ranges::fill(of_du_dy, 0.0);
        for (const auto& part : at_zone(zone).attempt) {
            add_density(part->response, strip, s, 1.0,
                        part->response.edges->soft ? of_du_dy : of_u);
        }
    }

    [[nodiscard]] double error_estimate() const override { return first_.error_estimate(); }
    [[nodiscard]] std::optional<Shortfall> shortfall() const override { return first_.shortfall; }

    [[nodiscard]] std::size_t unknowns() const override {
        std::size_t total = 0;
        for (const auto& part : first_.attempt) {
            total += part->response.modes->unknowns();
        }
        return total;
    }

    /// The parities' far fields are orthogonal.
    [[nodiscard]] std::optional<double> source_cross_section() const override {
        return sum_of_parts(edge::source_cross_section);
    }

    [[nodiscard]] std::optional<double> absorption() const override {
        return sum_of_parts(absorption_of);
    }

    [[nodiscard]] std::optional<double> flux_through_openings() const override {
        std::array<const Response*, 2> parts{};
        for (const auto& part : first_.attempt) {
            parts[part->response.edges->soft ? 0 : 1] = &part->response;
        }
        return flux_through_gaps(parts[0], parts[1]);
    }

    [[nodiscard]] std::vector<Complex> tips() const override {
        return tips_of(*systems_, first_.attempt);
    }

    [[nodiscard]] detail::Tips tips_for(const detail::IncidentSum& other) const override {
        const auto solved =
            solve_verified(*systems_, zone_of_sources(*systems_, other), {.terms = other}, true);
        return {.strengths = tips_of(*systems_, solved.attempt), .shortfall = solved.shortfall};
    }

  private:
    [[nodiscard]] std::size_t zone_for(double x, double y) const {
        return std::max(first_zone_, systems_->zone_for({.x = x, .y = y}));
    }

    /// Points beyond the reach of the first solve need one of their own. A resonance that the first
    /// found in its far field is there too.
    [[nodiscard]] const Verified<Attempt>& at_zone(std::size_t zone) const {
        if (zone == first_zone_) {
            return first_;
        }
        return further_[zone].get([&] {
            return solve_verified(*systems_, zone, lighting_, true,
                                  systems_->is_perfect() ? 1 : first_.refinement);
        });
    }

    [[nodiscard]] double error_in(std::size_t zone, const Response& response) const {
        return spare_error(response, systems_->tolerance(), systems_->reach(zone));
    }

    /// Returns the points that are left for the sum over the edges.
    [[nodiscard]] Indices add_spectral(std::size_t part, std::size_t zone,
                                       const detail::FieldBlock& all, Indices indices,
                                       bool less_wall) const {
        const auto add = [&](const Verified<Attempt>& from, Indices some) {
            const Scattering& solved = *from.attempt[part];
            return solved.spectral_field
                .get(
                    [&] { return SpectralField(solved.response, error_in(zone, solved.response)); })
                .add(all, std::move(some), less_wall);
        };
        const Verified<Attempt>& usual = at_zone(zone);
        SpectralField::Left first = add(usual, std::move(indices));
        Indices left = std::move(first.slower);
        Indices bright = std::move(first.bright);
        if (bright.size() >= points_as_a_solve) {
            const Verified<Attempt>& finer = finer_[zone].get([&] {
                return solve_verified(*systems_, zone, lighting_, true,
                                      std::min(usual.refinement + 2, systems_->last_refinement()));
            });
            // The caller reports only the usual solve's shortfall.
            if (!finer.shortfall) {
                auto [slower, brighter] = add(finer, std::move(bright));
                left.insert(left.end(), slower.begin(), slower.end());
                bright = std::move(brighter);
            }
        }
        left.insert(left.end(), bright.begin(), bright.end());
        return left;
    }

    [[nodiscard]] std::optional<double> sum_of_parts(
        std::optional<double> (*of)(const Response&)) const {
        double total = 0.0;
        for (const auto& part : first_.attempt) {
            const std::optional<double> value = of(part->response);
            if (!value) {
                return std::nullopt;
            }
            total += *value;
        }
        return total;
    }

    std::shared_ptr<const Systems> systems_;
    detail::Lighting lighting_;
    std::size_t first_zone_;
    Verified<Attempt> first_;
    std::array<detail::Lazy<Verified<Attempt>>, Systems::zones> further_;
    /// For maps of a focus.
    std::array<detail::Lazy<Verified<Attempt>>, Systems::zones> finer_;
};

}  // namespace

std::shared_ptr<const detail::EdgeScattered> solve_screen(std::shared_ptr<const Systems> systems,
                                                          detail::Lighting lighting) {
    return std::make_shared<OfScreen>(std::move(systems), std::move(lighting));
}

}  // namespace screenwave::SCREENWAVE_ISA::edge
