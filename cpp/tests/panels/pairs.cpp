#include "panels/pairs.hpp"

#include <boost/test/unit_test.hpp>

#include "worst.hpp"

namespace panels = screenwave::SCREENWAVE_ISA::panels;

BOOST_AUTO_TEST_SUITE(panel_pairs)

namespace {

using panels::Blocks;
using panels::mu;
using panels::Panel;
using panels::sigma;

/// It leaves the origin at that angle.
Panel vertex_panel(panels::Space space, double angle, double decay) {
    constexpr double length = 2.0;
    return {.segment = angle == 0.0 ? 0U : 1U,
            .at_vertex = true,
            .sense = 1.0,
            .start = {.vertex = 0, .along = 0.0},
            .end = {.vertex = 0, .along = length},
            .length = length,
            .anchor = {.x = 0.0, .y = 0.0},
            .direction = {.x = std::cos(angle), .y = std::sin(angle)},
            .normal = {.x = -std::sin(angle), .y = std::cos(angle)},
            .spaces = {space, space},
            .tie = 0.0,
            .ground_rate = 1.0,
            .resolution = {length / 2, decay}};
}

Blocks integrals(const Panel& test, const Panel& source, double decay, panels::Scratch& scratch) {
    const Blocks blocks = zero_blocks(test, source, scratch);
    add_pair(blocks, test, source, panels::kernels_for({}, 1.0, decay).front(), scratch);
    return blocks;
}

/// The same from the four pairs of their parts, of which only a small one is a wedge.
Blocks integrals_of_parts(const Panel& test, const Panel& source, double decay,
                          panels::Scratch& scratch) {
    const Blocks total = zero_blocks(test, source, scratch);
    const panels::Cut& cut = panels::cut_shapes(test.spaces[mu].family);
    for (const Panel& first : test.cut(decay)) {
        for (const Panel& second : source.cut(decay)) {
            const Blocks part = integrals(first, second, decay, scratch);
            for (const auto row : {sigma, mu}) {
                for (const auto column : {sigma, mu}) {
                    const auto half = scratch.zeros(test.most_shapes(), second.most_shapes());
                    add_product(half, 1.0, first.at_vertex ? cut.inner : cut.outer,
                                part[row][column]);
                    const auto whole = scratch.take(test.most_shapes(), source.most_shapes());
                    set_product_with_transpose(whole, half,
                                               second.at_vertex ? cut.inner : cut.outer);
                    add(total[row][column], 1.0, whole);
                }
            }
        }
    }
    return total;
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_wedge_gives_the_sum_of_its_parts) {
    constexpr double finest = 34.0;
    for (const auto& [count, decay] : std::initializer_list<std::pair<std::size_t, double>>{
             {8, 13}, {12, 17}, {18, 22}, {24, 27}, {32, 31}, {40, 34}}) {
        for (std::size_t family = 1; family < panels::families; ++family) {
            for (const double angle : {0.0, 0.01, 0.6, 1.6, 3.1}) {
                const panels::Space space{.family = family, .count = count};
                panels::Scratch scratch;
                const Blocks whole = integrals(vertex_panel(space, angle, decay),
                                               vertex_panel(space, 0.0, decay), decay, scratch);
                const Blocks parts =
                    integrals_of_parts(vertex_panel(space, angle, finest),
                                       vertex_panel(space, 0.0, finest), finest, scratch);
                // The later shapes have ever smaller coefficients, so they need fewer digits.
                Worst worst;
                for (const auto row : {sigma, mu}) {
                    for (const auto column : {sigma, mu}) {
                        for (std::size_t i = 0; i < count; ++i) {
                            for (std::size_t j = 0; j < count; ++j) {
                                const double share = static_cast<double>(std::min(i, j)) /
                                                     static_cast<double>(count);
                                const double error =
                                    std::abs(whole[row][column](i, j) - parts[row][column](i, j));
                                worst.add(error * std::exp(-share * (decay - 7)));
                            }
                        }
                    }
                }
                BOOST_TEST_CONTEXT(count << " shapes of family " << family << " at " << angle) {
                    BOOST_CHECK_LT(worst.value(), 30 * std::exp(-decay) + 1e-12);
                }
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
