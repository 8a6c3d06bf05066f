// Checks that bad input is refused, and that the message names the fault.
#pragma once

#include <boost/test/unit_test.hpp>
#include <stdexcept>
#include <string>

template <class Call>
boost::test_tools::predicate_result is_refused(const Call& call, const std::string& words) {
    boost::test_tools::predicate_result result(false);
    try {
        call();
        result.message() << "nothing was thrown";
    } catch (const std::invalid_argument& error) {
        result = std::string(error.what()).find(words) != std::string::npos;
        result.message() << "the message is: " << error.what();
    }
    return result;
}

#define CHECK_REFUSED(expression, words) \
    BOOST_TEST(is_refused([&] { static_cast<void>(expression); }, words))
