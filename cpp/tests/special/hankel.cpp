#include "special/hankel.hpp"

#include <boost/test/unit_test.hpp>
#include <complex>
#include <span>

#include "hankel_values.hpp"
#include "special/hankel_pack.hpp"
#include "worst.hpp"

namespace detail = screenwave::detail;
namespace simd = screenwave::SCREENWAVE_ISA::simd;
namespace special = screenwave::SCREENWAVE_ISA::special;

namespace {

using Complex = std::complex<double>;
using Pair = std::array<Complex, 2>;

/// `envelopes` gives both orders at a point.
template <class Envelopes>
double error_against_mpmath(std::span<const double> table, const Envelopes& envelopes) {
    Worst worst;
    for (std::size_t row = 0; row < table.size(); row += 6) {
        const Pair values = envelopes(Complex(table[row], table[row + 1]));
        for (std::size_t order = 0; order < 2; ++order) {
            const Complex exact(table[row + 2 + 2 * order], table[row + 3 + 2 * order]);
            worst.add(std::abs(values[order] - exact) / std::abs(exact));
        }
    }
    return worst.value();
}

Pair first_lane(const special::Envelopes& packs) { return {packs.order0[0], packs.order1[0]}; }

Pair boost_envelopes(Complex z) {
    const Complex unwind = std::polar(1.0, -z.real());
    return {detail::hankel0(z.real()) * unwind, detail::hankel1(z.real()) * unwind};
}

constexpr double hankel_accuracy = 3e-15;
constexpr double boost_accuracy = 1e-14;

}  // namespace

BOOST_AUTO_TEST_SUITE(hankel_functions)

BOOST_AUTO_TEST_CASE(scalar_functions_match_mpmath) {
    BOOST_CHECK_LT(error_against_mpmath(hankel_values::real_axis, boost_envelopes), boost_accuracy);
}

BOOST_AUTO_TEST_CASE(real_envelopes_match_mpmath) {
    const auto ours = [](Complex z) {
        return first_lane(special::hankel_envelopes<true>(simd::broadcast(z.real())));
    };
    BOOST_CHECK_LT(error_against_mpmath(hankel_values::real_axis, ours), hankel_accuracy);
}

BOOST_AUTO_TEST_CASE(complex_envelopes_match_mpmath) {
    const auto ours = [](Complex z) {
        return first_lane(special::hankel_envelopes<true>(simd::broadcast(z), std::abs(z)));
    };
    BOOST_CHECK_LT(error_against_mpmath(hankel_values::off_axis, ours), hankel_accuracy);
}

BOOST_AUTO_TEST_CASE(the_logarithmic_split_matches_boost) {
    Worst worst;
    for (int step = 0; step <= 2000; ++step) {
        const double x = detail::hankel_tables::split * std::pow(0.99, step);
        const Pair ours = first_lane(special::hankel_by_logarithm<true>(simd::broadcast(x)));
        worst.add(std::abs(ours[0] / detail::hankel0(x) - 1.0));
        worst.add(std::abs(ours[1] / detail::hankel1(x) - 1.0));
    }
    BOOST_CHECK_LT(worst.value(), boost_accuracy);
}

BOOST_AUTO_TEST_CASE(lanes_in_different_ranges_match_boost) {
    Worst worst;
    for (int step = 0; step <= 2000; ++step) {
        const simd::Pack x = simd::gather(0, simd::width, [&](std::size_t lane) {
            return 1e-5 * std::pow(1.01, step) * std::pow(7.0, lane);
        });
        const special::Envelopes ours = special::hankel_envelopes<true>(x);
        const special::Envelopes order0_alone = special::hankel_envelopes<false>(x);
        for (std::size_t lane = 0; lane < simd::width; ++lane) {
            const Pair exact = boost_envelopes(x[lane]);
            worst.add(std::abs(order0_alone.order0[lane] / exact[0] - 1.0));
            worst.add(std::abs(ours.order0[lane] / exact[0] - 1.0));
            worst.add(std::abs(ours.order1[lane] / exact[1] - 1.0));
        }
    }
    BOOST_CHECK_LT(worst.value(), boost_accuracy);
}

BOOST_AUTO_TEST_SUITE_END()
