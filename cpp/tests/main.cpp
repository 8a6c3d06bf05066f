#define BOOST_TEST_MODULE screenwave
#include <boost/test/included/unit_test.hpp>
