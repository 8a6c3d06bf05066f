#include "corner/system.hpp"

#include <utility>

#include "algebra/gmres.hpp"
#include "base/parallel.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {
namespace {

std::size_t unknowns_of(const rays::Leg& leg, const Rule& rule) {
    return leg.is_along_face ? rule.half : 2 * rule.half;
}

}  // namespace

Size System::size_of(const Setting& setting, double scale, double decay) {
    std::vector<double> arriving(setting.corners.size());
    std::vector<double> leaving(setting.corners.size());
    Size size{};
    for (const rays::Leg& leg : setting.network->legs()) {
        const std::size_t count = unknowns_of(
            leg,
            Comb::rule_for(setting.corners[leg.wedge], setting.radians(leg.length), scale, decay));
        size.unknowns += count;
        arriving[leg.wedge] += static_cast<double>(count);
        leaving[leg.source] += static_cast<double>(count);
    }
    for (std::size_t wedge = 0; wedge < arriving.size(); ++wedge) {
        size.entries += arriving[wedge] * leaving[wedge];
    }
    return size;
}

System::System(std::shared_ptr<const Setting> setting, double scale, double decay)
    : setting_(std::move(setting)), scale_(scale), decay_(decay) {
    const std::vector<rays::Leg>& legs = setting_->network->legs();
    for (const rays::Leg& leg : legs) {
        combs_.push_back(std::make_shared<const Comb>(setting_->corners[leg.wedge],
                                                      setting_->radians(leg.length), scale, decay));
        const std::size_t count = unknowns_of(leg, combs_.back()->rule);
        starts_.push_back(starts_.back() + count);
        most_rows_ = std::max(most_rows_, count);
        has_echoes_ = has_echoes_ || leg.reflections > 0;
    }
    const auto columns_of = [&](const rays::Leg& leg) {
        const std::size_t first = setting_->network->first_leg_into(leg.source);
        return starts_[first + leg.offsets.size()] - starts_[first];
    };
    std::vector<std::size_t> places{0};
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        places.push_back(places.back() + algebra::doubles_for(starts_[leg + 1] - starts_[leg],
                                                              columns_of(legs[leg])));
    }
    couplings_ = algebra::Storage(places.back());
    rows_.resize(legs.size());
    constexpr double seconds_a_double = 2e-9;
    const double seconds =
        seconds_a_double * static_cast<double>(places.back()) / static_cast<double>(places.size());
    detail::parallel_for(legs.size(), seconds, [&](std::size_t leg) {
        rows_[leg].coupling =
            algebra::View::over(couplings_.data() + places[leg], starts_[leg + 1] - starts_[leg],
                                columns_of(legs[leg]));
        assemble(leg, rows_[leg]);
    });
}

void System::assemble(std::size_t index, Rows& rows) const {
    const rays::Network& network = *setting_->network;
    const rays::Leg& leg = network.legs()[index];
    const Corner& corner = setting_->corners[leg.source];
    const Rule& rule = combs_[index]->rule;
    const std::size_t first = network.first_leg_into(leg.source);
    rows.nodes.reserve(rows.coupling.packs());
    rows.weights.reserve(rows.coupling.packs());
    const Complex carried = setting_->carried(leg.length, leg.reflections);
    // Rows are in the order of the comb, which each reflection turns round.
    for (std::size_t row = 2 * rule.half - rows.coupling.rows; row < 2 * rule.half;
         row += simd::width) {
        const auto [angles, weight] = rule.nodes(row, leg.reflections % 2 == 0 ? 1.0 : -1.0);
        rows.nodes.emplace_back(corner, simd::broadcast(leg.departure.angle), angles);
        rows.weights.push_back(carried * weight);
    }
    for (std::size_t n = 0; n < leg.offsets.size(); ++n) {
        const rays::Leg& before = network.legs()[first + n];
        const Comb& comb = *combs_[first + n];
        const OffsetPacks offsets = broadcast(leg.offsets[n]);
        const Complex turn = std::polar(1.0, corner.order * before.from.angle);
        const algebra::View block = rows.coupling.column(starts_[first + n] - starts_[first]);
        for (std::size_t pack = 0; pack < rows.nodes.size(); ++pack) {
            const ComplexPack weight = rows.weights[pack];
            for (std::size_t image = 0; image < images_of(before); ++image) {
                const Kernel kernel(corner, rows.nodes[pack], offsets, turn, &comb, image);
                kernel.for_each_amplitude(
                    comb, before.is_along_face, [&](std::size_t m, ComplexPack value) {
                        const algebra::View column = block.column(m);
                        column.set_pack(pack, image == 0
                                                  ? weight * value
                                                  : multiply_add(weight, value, column.pack(pack)));
                    });
            }
        }
    }
}

algebra::Matrix System::load(const Spectra& spectra) const {
    const std::vector<rays::Leg>& legs = setting_->network->legs();
    algebra::Matrix column(unknowns(), 1);
    Departures departures;
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        spectra.aim(legs[leg], departures);
        const Rows& rows = rows_[leg];
        for (std::size_t pack = 0; pack < rows.nodes.size(); ++pack) {
            const ComplexPack value =
                rows.weights[pack] * spectra.at(legs[leg].source, rows.nodes[pack], departures);
            const std::size_t first = starts_[leg] + pack * simd::width;
            for (std::size_t row = first; row < std::min(first + simd::width, starts_[leg + 1]);
                 ++row) {
                column.set(row, 0, value[row - first]);
            }
        }
        detail::checkpoint();
    }
    return column;
}

/// A reflected leg takes the values from before the sweep. Round an orbit that just fails to trap,
/// its wave cancels that of other legs, and taking one of them ahead would magnify both.
void System::sweep(algebra::View unknowns, const algebra::Matrix* load) const {
    const rays::Network& network = *setting_->network;
    const algebra::Storage room(algebra::doubles_for(most_rows_, 1));
    const algebra::Matrix before = has_echoes_ ? algebra::Matrix(unknowns) : algebra::Matrix();
    for (const std::size_t leg : network.downstream()) {
        const algebra::ConstView coupling = rows_[leg].coupling;
        const auto brought = algebra::View::over(room.data(), coupling.rows, 1);
        const std::size_t first = starts_[network.first_leg_into(network.legs()[leg].source)];
        const algebra::ConstView known =
            network.legs()[leg].reflections > 0 ? before.view() : algebra::ConstView(unknowns);
        set_product(brought.filled_up(), coupling.filled_up(),
                    known.row_range(first, coupling.columns));
        for (std::size_t row = 0; row < coupling.rows; ++row) {
            const std::size_t place = starts_[leg] + row;
            unknowns.set(place, 0, load != nullptr ? brought(row) + (*load)(place) : brought(row));
        }
    }
}

System::Solved System::solve(std::shared_ptr<const Lighting> lighting,
                             const LegPoles& poles) const {
    Spectra spectra(std::move(lighting), combs_, poles, scale_, decay_);
    const algebra::Matrix given = load(spectra);
    algebra::Matrix column(unknowns(), 1);
    sweep(column.view(), &given);
    const double residual =
        algebra::solve_second_kind([&](algebra::View trial) { sweep(trial, nullptr); }, column,
                                   std::exp(-decay_) / (has_echoes_ ? 40 : 4));
    for (std::size_t leg = 0; leg < combs_.size(); ++leg) {
        std::vector<Complex>& amplitudes = spectra.of_leg(leg).amplitudes;
        amplitudes.resize(starts_[leg + 1] - starts_[leg]);
        for (std::size_t m = 0; m < amplitudes.size(); ++m) {
            amplitudes[m] = column(starts_[leg] + m);
        }
    }
    return {.spectra = std::move(spectra), .residual = residual};
}

}  // namespace screenwave::SCREENWAVE_ISA::corner
