#include "solver/beam_solution.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "base/message.hpp"
#include "geometry/plane.hpp"
#include "solver/chosen_points.hpp"
#include "solver/line_solution.hpp"
#include "solver/settings.hpp"

namespace screenwave::detail {
namespace {

/// The ground leaves out the waves beyond grazing. An infinite wall is lit by them from behind,
/// which is solved exactly, and is worth a warning only if it shows.
std::optional<Shortfall> grazing_shortfall(double weight, bool has_ground, double tol) {
    constexpr double notable_weight = 0.05;
    if (weight <= (has_ground ? tol : notable_weight)) {
        return std::nullopt;
    }
    return Shortfall{
        .error = weight,
        .message = message(
            has_ground ? "part of the beam travels upwards, out of the ground, and is left out"
                       : "part of the beam comes from the other side of an infinite wall, and "
                         "lights that side instead",
            ": its strongest wave there is ", rough_text(weight),
            " of the central one; aim the beam more steeply, or widen its waist")};
}

}  // namespace

BeamSolution::BeamSolution(std::shared_ptr<const SolverState> solver, const Superposition& wave)
    : solver_(std::move(solver)),
      problem_(solver_->problem()),
      around_(solver_->surroundings()),
      others_(wave.terms()) {
    const double tol = tolerance(problem_.method);
    Box box;
    for (const auto& [start, end] : around_.segments) {
        box.add(start);
        box.add(end);
    }
    if (!box.is_empty()) {
        middle_ = {.x = box.low.x / 2 + box.high.x / 2, .y = box.low.y / 2 + box.high.y / 2};
        size_ = distance(box.low, box.high);
    }
    for (const Superposition::Beam& given : wave.beams()) {
        const Beam& beam = beams_.emplace_back(given, problem_.k, tol, around_);
        double& widest = spreads_.emplace_back(beam.waist());
        for (const auto& [start, end] : around_.segments) {
            widest = std::max({widest, spread(beam, start), spread(beam, end)});
        }
        has_closed_form_ = has_closed_form_ && !beam.is_cut() &&
                           (around_.barriers.empty() || around_.mirror != 0.0);
    }
    find_scale(tol);
    problem_.costs = first().problem().costs;
    for (const Terms& waves : zone(0).waves) {
        const double correction = 5e-7 + 6e-8 * static_cast<double>(waves.size());
        problem_.costs.field_point += correction;
        problem_.costs.incident_point += correction;
    }
    find_shortfall(tol);
}

double BeamSolution::rounding_of(const Beam& beam) const {
    const double reach = size_ + distance(beam.frame().origin, middle_) + distance(middle_, {});
    return 1e-15 * (10 + problem_.k * reach);
}

void BeamSolution::find_scale(double tol) {
    // A footprint would cut a true plane wave short too.
    bool has_footprint = around_.line && !around_.has_ground &&
                         std::ranges::none_of(others_, [](const Superposition::Term& term) {
                             return std::holds_alternative<PlaneWave>(term.wave);
                         });
    Interval all{.start = infinity, .end = -infinity};
    for (const Beam& beam : beams_) {
        const auto own =
            has_footprint && around_.line ? beam.footprint(*around_.line) : std::nullopt;
        has_footprint = own.has_value();
        all = own ? Interval{.start = std::min(all.start, own->start),
                             .end = std::max(all.end, own->end)}
                  : all;
    }
    if (has_footprint) {
        scale_.footprint = all;
    }
    for (std::size_t n = 0; n < beams_.size(); ++n) {
        const Beam& beam = beams_[n];
        if (has_footprint && around_.line && around_.is_endless) {
            spreads_[n] = std::max({spreads_[n], beam.spread(around_.line->along(all.start)),
                                    beam.spread(around_.line->along(all.end))});
        }
        scale_.least_peak += rounding_of(beam) * beam.far_peak() / std::max(tol, 1e-14);
    }
    double whole = 0.0;
    for (const Beam& beam : beams_) {
        whole += beam.far_peak();
    }
    scale_.least_peak = std::min(scale_.least_peak, whole);
}

void BeamSolution::find_shortfall(double tol) {
    shortfall_ = first().shortfall();
    std::optional<Shortfall> own;
    for (const Beam& beam : beams_) {
        constexpr const char* what = "the distance to the focus of a beam";
        const double rounding = phase_rounding(problem_.k, distance(beam.frame().origin, {}), what);
        keep_worse(own, rounding_shortfall(rounding, tol, what));
        keep_worse(own, grazing_shortfall(beam.grazing_weight(), around_.has_ground, tol));
    }
    least_error_ = own ? own->error : 0.0;
    add_cause(shortfall_, own);
}

double BeamSolution::spread(const Beam& beam, Point point) const {
    if (around_.barriers.empty()) {
        return beam.spread(point);
    }
    if (around_.line) {
        return std::max(beam.spread(point), beam.spread(around_.line->mirrored(point)));
    }
    // Infinite walls may turn the beam any way, so only the length of its path is known.
    return distance(beam.frame().origin, middle_) + distance(middle_, point) + 4 * size_;
}

std::size_t BeamSolution::zone_for(Point point) const {
    double ratio = 1.0;
    for (std::size_t n = 0; n < beams_.size(); ++n) {
        ratio = std::max(ratio, spread(beams_[n], point) / spreads_[n]);
    }
    return static_cast<std::size_t>(std::min(std::ceil(std::log2(ratio)), zones - 1.0));
}

const BeamSolution::Zone& BeamSolution::zone(std::size_t index) const {
    return zones_.at(index).get([&] {
        Zone made;
        Terms all = others_;
        for (std::size_t n = 0; n < beams_.size(); ++n) {
            const Terms& own = made.waves.emplace_back(
                beams_[n].waves(std::ldexp(spreads_[n], static_cast<int>(index))));
            all.insert(all.end(), own.begin(), own.end());
        }
        const Superposition sum(std::move(all));
        made.solution = solver_->solve_plain({&sum, 1}, scale_).front();
        return made;
    });
}

const SolutionState& BeamSolution::along(std::span<const double> s) const {
    const LineSolution* line = on_line();
    const bool is_infinite =
        around_.is_endless || (line != nullptr && line->setup().screen.is_wall);
    std::size_t furthest = 0;
    for (const double given : s) {
        if (!is_infinite || !std::isfinite(given)) {
            continue;
        }
        if (line != nullptr && !line->setup().walls) {
            furthest = std::max(furthest, zone_for(line->setup().frame().along(given)));
        } else {
            // A point of a scene's parts is within |s| of the finite ones.
            const double far = size_ + std::abs(given);
            for (const Direction way : around_.barriers) {
                furthest = std::max(furthest, zone_for({.x = middle_.x - far * way.x,
                                                        .y = middle_.y - far * way.y}));
            }
        }
    }
    return *zone(furthest).solution;
}

Sample BeamSolution::correction(std::size_t beam, Point point, bool gradient) const {
    Sample sum = beams_[beam].at(point, gradient);
    for (const auto& [weight, wave] : zone(0).waves[beam]) {
        sum.add(-weight,
                free_wave(std::get<PlaneWave>(wave).direction(), problem_.k, point, gradient));
    }
    return sum;
}

void BeamSolution::correct(Field which, const FieldBlock& block) const {
    const bool gradient = !block.du_dx.empty();
    const bool is_mirrored = around_.mirror != 0.0 && (around_.has_ground || which == Field::total);
    const Frame line = around_.line.value_or(Frame{});
    for (std::size_t n = 0; n < block.x.size(); ++n) {
        checkpoint();
        const Point point{.x = block.x[n], .y = block.y[n]};
        Sample sum{};
        for (std::size_t beam = 0; beam < beams_.size(); ++beam) {
            const double heading = line.to_local(beams_[beam].frame().axis).y;
            if (is_mirrored && !around_.has_ground &&
                std::signbit(line.to_local(point).y) == std::signbit(heading)) {
                continue;
            }
            sum.add(1.0, correction(beam, point, gradient));
            if (is_mirrored) {
                Sample image = correction(beam, line.mirrored(point), gradient);
                const Complex twice = 2.0 * (line.axis.x * image.du_dy - line.axis.y * image.du_dx);
                image.du_dx += twice * line.axis.y;
                image.du_dy -= twice * line.axis.x;
                sum.add(around_.mirror, image);
            }
        }
        const auto add = [](Complex& value, Complex more) {
            value = is_infinite(value) ? value : value + more;
        };
        add(block.u[n], sum.u);
        if (gradient) {
            add(block.du_dx[n], sum.du_dx);
            add(block.du_dy[n], sum.du_dy);
        }
    }
}

std::optional<Shortfall> BeamSolution::field_by_zones(Field which, const FieldBlock& block) const {
    std::array<bool, zones> is_needed{};
    for (std::size_t n = 0; n < block.x.size(); ++n) {
        is_needed.at(zone_for({.x = block.x[n], .y = block.y[n]})) = true;
    }
    std::optional<Shortfall> worst;
    for (std::size_t index = 0; index < zones; ++index) {
        if (!is_needed.at(index)) {
            continue;
        }
        const SolutionState& solution = *zone(index).solution;
        const ChosenPoints points(block.x, block.y,
                                  [&](Point point) { return zone_for(point) == index; });
        BlockValues room;
        FieldBlock some =
            room.block(points.x(), points.y(), !block.du_dx.empty(), block.points_in_all);
        if (block.is_scattered) {
            points.pick(block, some);
        }
        keep_worse(worst, solution.field(which, some));
        // The solve has reported its own already.
        if (const auto& own = solution.shortfall();
            own && (!shortfall_ || own->error > shortfall_->error)) {
            keep_worse(worst, own);
        }
        points.place<Complex>(some.u, block.u);
        points.place<Complex>(some.du_dx, block.du_dx);
        points.place<Complex>(some.du_dy, block.du_dy);
    }
    return worst;
}

std::optional<Shortfall> BeamSolution::scatter_together(Field which, const FieldBlock& all) const {
    if (has_closed_form_) {
        return first().scatter_together(which, all);
    }
    std::array<std::vector<std::size_t>, zones> members;
    for (std::size_t n = 0; n < all.x.size(); ++n) {
        if (const Point point{.x = all.x[n], .y = all.y[n]}; is_finite_point(point)) {
            members.at(zone_for(point)).push_back(n);
        }
    }
    std::optional<Shortfall> worst;
    for (std::size_t index = 0; index < zones; ++index) {
        const std::vector<std::size_t>& own = members.at(index);
        if (own.empty()) {
            continue;
        }
        std::vector<double> x(own.size());
        std::vector<double> y(own.size());
        std::ranges::transform(own, x.begin(), [&](std::size_t n) { return all.x[n]; });
        std::ranges::transform(own, y.begin(), [&](std::size_t n) { return all.y[n]; });
        ManyValues room;
        const FieldBlock some = room.block(x, y, !all.du_dx.empty());
        keep_worse(worst, zone(index).solution->scatter_together(which, some));
        for (const auto part : {&FieldBlock::u, &FieldBlock::du_dx, &FieldBlock::du_dy}) {
            for (std::size_t n = 0; n < (some.*part).size(); ++n) {
                (all.*part)[own[n]] = (some.*part)[n];
            }
        }
    }
    return worst;
}

std::optional<Shortfall> BeamSolution::field(Field which, const FieldBlock& block) const {
    if (!has_closed_form_ && (which != Field::incident || around_.has_ground)) {
        return field_by_zones(which, block);
    }
    auto shortfall = first().field(which, block);
    if (which != Field::scattered) {
        correct(which, block);
    }
    return shortfall;
}

void BeamSolution::check_angles(std::span<const double> theta) const {
    const std::vector<Direction> poles = far_poles();
    // Each wave has poles of its own, which cancel only between them.
    double spacing = 0.0;
    for (std::size_t n = 0; n < beams_.size(); ++n) {
        spacing = std::max(spacing, 7 / (problem_.k * (spreads_[n] + beams_[n].waist()) + 10));
    }
    for (const Direction pole : poles) {
        for (const double angle : theta) {
            if (angle_between({.x = std::cos(angle), .y = std::sin(angle)}, pole) < spacing) {
                throw std::domain_error(message(
                    "theta = ", angle, " radians lies within a beam or its reflection. With an ",
                    "infinite end, the far field there is known only on one line, under beams "
                    "alone that do not graze it; use field(), or give the walls ends"));
            }
        }
    }
}

Complex BeamSolution::monostatic() const {
    refuse("monostatic needs a plane wave, and this solution is for a beam; use far_field");
}

double BeamSolution::cross_section() const {
    if (!far_poles().empty()) {
        throw std::domain_error(
            "with an infinite end, cross_section is known only on one line, under beams alone that "
            "do not graze it; give the walls ends");
    }
    return first().cross_section();
}

double BeamSolution::transmission() const {
    const LineSolution* line = on_line();
    if (line == nullptr) {
        return first().transmission();
    }
    if (line->setup().is_aperture() &&
        (beams_.size() > 1 || !others_.empty() || beams_.front().amplitude() == 0.0)) {
        refuse_sum("transmission");
    }
    return line->transmission_of(*this, rounding_of(beams_.front()),
                                 beams_.front().strongest_on(around_));
}

double BeamSolution::error_estimate() const {
    return std::max(first().error_estimate(), least_error_);
}

}  // namespace screenwave::detail
