#include "base/parallel.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <chrono>
#include <screenwave/runtime.hpp>
#include <stdexcept>
#include <thread>
#include <vector>

using screenwave::detail::checkpoint;
using screenwave::detail::Lazy;
using screenwave::detail::parallel_for;

BOOST_AUTO_TEST_SUITE(parallel)

BOOST_AUTO_TEST_CASE(every_task_runs_once) {
    screenwave::set_threads(4);
    std::vector<int> runs(1000);
    parallel_for(runs.size(), 1.0, [&](std::size_t index) { ++runs[index]; });
    BOOST_CHECK(std::ranges::all_of(runs, [](int count) { return count == 1; }));
}

BOOST_AUTO_TEST_CASE(a_small_job_stays_on_the_calling_thread) {
    screenwave::set_threads(4);
    std::vector<std::thread::id> ids(100);
    parallel_for(ids.size(), 1e-6, [&](std::size_t i) { ids[i] = std::this_thread::get_id(); });
    BOOST_CHECK(std::ranges::count(ids, std::this_thread::get_id()) == 100);
}

BOOST_AUTO_TEST_CASE(a_thread_told_to_work_alone_starts_no_others) {
    screenwave::set_threads(4);
    std::vector<std::thread::id> ids(100);
    std::thread worker([&] {
        screenwave::detail::work_alone();
        parallel_for(ids.size(), 1.0, [&](std::size_t i) {
            std::this_thread::sleep_for(std::chrono::microseconds(100));
            ids[i] = std::this_thread::get_id();
        });
    });
    const std::thread::id expected = worker.get_id();
    worker.join();
    BOOST_CHECK(std::ranges::count(ids, expected) == 100);
}

BOOST_AUTO_TEST_CASE(an_interrupt_stops_every_thread) {
    screenwave::set_threads(4);
    const screenwave::InterruptScope scope([] { throw std::range_error("stop"); });
    const auto endless = [](std::size_t) {
        while (true) {
            checkpoint();
        }
    };
    BOOST_CHECK_THROW(parallel_for(8, 1.0, endless), std::range_error);
}

BOOST_AUTO_TEST_CASE(a_lazy_value_is_computed_once_and_survives_a_failure) {
    screenwave::set_threads(4);
    const Lazy<int> lazy;
    BOOST_CHECK_THROW(lazy.get([]() -> int { throw std::range_error("no"); }), std::range_error);
    int calls = 0;
    std::vector<int> values(64);
    parallel_for(64, 1.0, [&](std::size_t i) { values[i] = lazy.get([&] { return ++calls; }); });
    BOOST_CHECK(std::ranges::count(values, 1) == 64);
}

BOOST_AUTO_TEST_CASE(an_interrupt_check_may_read_a_value_that_its_own_thread_is_computing) {
    const Lazy<int> lazy;
    int seen = 0;
    const screenwave::InterruptScope scope([&] { seen = lazy.get([] { return 7; }); });
    const int value = lazy.get([&] {
        while (seen == 0) {
            checkpoint();
        }
        return 8;
    });
    BOOST_CHECK_EQUAL(seen, 7);
    BOOST_CHECK_EQUAL(value, 7);
}

BOOST_AUTO_TEST_CASE(an_interrupt_check_does_not_wait_for_a_thread_that_waits_for_its_own) {
    const Lazy<int> inner;
    const Lazy<int> outer;
    std::atomic<bool> waiting = false;
    int seen = 0;
    std::thread other;
    const screenwave::InterruptScope scope(
        [&] { seen = waiting ? outer.get([] { return 5; }) : 0; });
    inner.get([&] {
        other = std::thread([&] {
            outer.get([&] {
                waiting = true;
                return inner.get([] { return 2; });
            });
        });
        while (seen == 0) {
            checkpoint();
        }
        return 1;
    });
    other.join();
    BOOST_CHECK_EQUAL(seen, 5);
}

BOOST_AUTO_TEST_SUITE_END()
