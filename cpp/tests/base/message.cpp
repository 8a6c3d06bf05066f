#include "base/message.hpp"

#include <array>
#include <boost/test/unit_test.hpp>
#include <charconv>
#include <cmath>
#include <limits>
#include <locale>
#include <random>

using screenwave::detail::exact_text;
using screenwave::detail::rough_text;

BOOST_AUTO_TEST_SUITE(messages)

BOOST_AUTO_TEST_CASE(numbers_are_short_and_exact_in_any_locale) {
    struct Comma : std::numpunct<char> {
        [[nodiscard]] char do_decimal_point() const override { return ','; }
    };
    const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Comma));
    BOOST_CHECK_EQUAL(exact_text(0.1), "0.1");
    BOOST_CHECK_EQUAL(exact_text(0.1 + 0.2), "0.30000000000000004");
    BOOST_CHECK_EQUAL(exact_text(-1200), "-1200");
    BOOST_CHECK_EQUAL(exact_text(1e-8), "1e-08");
    BOOST_CHECK_EQUAL(exact_text(5e-324), "5e-324");
    BOOST_CHECK_EQUAL(exact_text(std::numeric_limits<double>::max()), "1.7976931348623157e+308");
    BOOST_CHECK_EQUAL(exact_text(-std::numeric_limits<double>::infinity()), "-inf");
    BOOST_CHECK_EQUAL(rough_text(0.000333), "0.00033");
    std::locale::global(before);
}

#ifdef __cpp_lib_to_chars
BOOST_AUTO_TEST_CASE(numbers_are_those_of_to_chars) {
    std::mt19937 engine(1);  // NOLINT(bugprone-random-generator-seed): the same numbers each run
    std::uniform_real_distribution<double> exponent(-25, 25);
    for (int trial = 0; trial < 1000; ++trial) {
        const double drawn = std::pow(10.0, exponent(engine));
        const double value = trial % 2 == 0 ? drawn : std::round(drawn * 1e3) / 1e3;
        std::array<char, 32> text{};
        char* end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
        BOOST_CHECK_EQUAL(exact_text(value), std::string(text.data(), end));
    }
}
#endif

BOOST_AUTO_TEST_SUITE_END()
