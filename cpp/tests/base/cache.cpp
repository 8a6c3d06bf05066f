#include "base/cache.hpp"

#include <algorithm>
#include <atomic>
#include <boost/test/unit_test.hpp>
#include <chrono>
#include <mutex>
#include <screenwave/runtime.hpp>
#include <stdexcept>
#include <thread>

namespace {

/// Objects of one byte each, with a count of how many were made and how many lived at once.
class CountedCache {
  public:
    explicit CountedCache(double least_bytes) : cache_(least_bytes) {}

    std::size_t get(std::size_t key) {
        const auto object = cache_.get(key, 1.0, [&] {
            {
                const std::scoped_lock lock(mutex_);
                ++made_;
                most_making_ = std::max(most_making_, ++making_);
                most_alive_ = std::max(most_alive_, ++alive_);
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
            --making_;
            return std::shared_ptr<std::size_t>(new std::size_t(key), [this](std::size_t* held) {
                delete held;
                --alive_;
            });
        });
        return *std::static_pointer_cast<const std::size_t>(object);
    }

    [[nodiscard]] int made() const { return made_; }
    [[nodiscard]] int most_alive() const { return most_alive_; }
    [[nodiscard]] int most_making() const { return most_making_; }

  private:
    std::mutex mutex_;
    int made_ = 0;
    int most_alive_ = 0;
    int most_making_ = 0;
    std::atomic<int> alive_ = 0;
    std::atomic<int> making_ = 0;
    screenwave::detail::Cache cache_;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(cache)

BOOST_AUTO_TEST_CASE(a_pair_stays_and_older_objects_go) {
    CountedCache objects(0.0);
    for (const std::size_t key : {0, 1, 0, 1, 5, 6, 5, 6, 5}) {
        BOOST_CHECK_EQUAL(objects.get(key), key);
    }
    BOOST_CHECK_EQUAL(objects.made(), 4);
    BOOST_CHECK_EQUAL(objects.most_alive(), 2);
}

BOOST_AUTO_TEST_CASE(objects_that_are_wanted_again_earn_room_up_to_a_bound) {
    CountedCache four(0.0);
    CountedCache many(0.0);
    for (std::size_t turn = 0; turn < 40; ++turn) {
        four.get(turn % 4);
        many.get(turn % 9);
    }
    BOOST_CHECK_EQUAL(four.made(), 6);
    BOOST_CHECK_EQUAL(many.most_alive(), 4);
}

BOOST_AUTO_TEST_CASE(more_threads_make_no_more_objects_at_once) {
    screenwave::set_threads(8);
    CountedCache same(10.0);
    screenwave::detail::parallel_for(64, 1.0, [&](std::size_t task) { same.get(task % 3); });
    BOOST_CHECK_EQUAL(same.made(), 3);
    CountedCache different(0.0);
    screenwave::detail::parallel_for(32, 1.0, [&](std::size_t task) { different.get(task); });
    BOOST_CHECK_LE(different.most_making(), 2);
}

BOOST_AUTO_TEST_CASE(a_failure_gives_its_room_back) {
    screenwave::detail::Cache objects(0.0);
    for (const std::size_t key : {0, 1, 2}) {
        BOOST_CHECK_THROW(
            objects.get(key, 1.0, []() -> std::shared_ptr<int> { throw std::range_error("no"); }),
            std::range_error);
    }
    BOOST_CHECK(objects.get(0, 1.0, [] { return std::make_shared<int>(); }) != nullptr);
}

BOOST_AUTO_TEST_SUITE_END()
