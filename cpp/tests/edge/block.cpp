#include "edge/block.hpp"

#include <boost/test/unit_test.hpp>
#include <complex>
#include <random>

namespace edge = screenwave::SCREENWAVE_ISA::edge;
namespace simd = screenwave::SCREENWAVE_ISA::simd;

namespace {

edge::Matrix random_block(std::size_t size, double diagonal, std::mt19937 engine) {
    std::uniform_real_distribution<double> uniform(-1.0, 1.0);
    edge::Matrix matrix(size, size);
    for (std::size_t column = 0; column < size; ++column) {
        for (std::size_t pack = 0; pack < simd::packs_for(size); ++pack) {
            simd::ComplexPack values{};
            for (std::size_t lane = 0; lane < simd::width; ++lane) {
                const double shift = pack * simd::width + lane == column ? diagonal : 0.0;
                values.set(lane, {uniform(engine) + shift, uniform(engine)});
            }
            matrix.view().column(column).set(pack, values);
        }
    }
    return matrix;
}

/// The largest entry of left right - expected, by the definition of the product.
double product_error(edge::Block left, edge::Block right, edge::Block expected, std::size_t size) {
    double worst = 0.0;
    for (std::size_t row = 0; row < size; ++row) {
        for (std::size_t column = 0; column < size; ++column) {
            std::complex<double> entry = -expected.column(column)[row];
            for (std::size_t n = 0; n < size; ++n) {
                entry += left.column(n)[row] * right.column(column)[n];
            }
            worst += std::abs(entry) <= worst ? 0.0 : std::abs(entry) - worst;
        }
    }
    return worst;
}

}  // namespace

BOOST_AUTO_TEST_CASE(blocks_of_every_size_multiply_and_divide) {
    for (unsigned size = 1; size <= 50; ++size) {
        const auto numerator = [&] { return random_block(size, 0.0, std::mt19937(size)); };
        const auto denominator = [&] {
            return random_block(size, 2.0 * size, std::mt19937(99 + size));
        };
        const edge::Matrix left = numerator();
        const edge::Matrix right = denominator();

        const edge::Matrix product(size, size);
        edge::multiply(product.view(), left.view(), right.view(), size, size, size);
        BOOST_CHECK_LT(product_error(left.view(), right.view(), product.view(), size), 1e-12);

        const edge::Matrix quotient = numerator();
        edge::divide_on_right(quotient.view(), denominator().view(), size);
        BOOST_CHECK_LT(product_error(quotient.view(), right.view(), left.view(), size), 1e-14);
    }
}
