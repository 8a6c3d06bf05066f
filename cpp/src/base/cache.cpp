#include "base/cache.hpp"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>
#include <vector>

#include "base/resources.hpp"

namespace screenwave::detail {
namespace {

/// Guards the bookkeeping of every cache. It is held only for moments, and across a fork, so that
/// a child never finds it taken.
std::mutex bookkeeping;

[[maybe_unused]] const int fork_handlers = pthread_atfork(
    [] { bookkeeping.lock(); }, [] { bookkeeping.unlock(); }, [] { bookkeeping.unlock(); });

/// The rest is left for the solutions and whatever else the process does, unless a pair needs it.
constexpr double share_of_memory = 0.8;
constexpr double small_bytes = 2e6;

}  // namespace

Cache::Object Cache::get(std::size_t key, double bytes, const std::function<Object()>& make) {
    Entry& entry = [&]() -> Entry& {
        const std::scoped_lock lock(bookkeeping);
        return entries_[key];
    }();
    if (Object held = find(entry)) {
        return held;
    }
    const Claim claim(entry.maker);
    if (Object held = find(entry)) {
        return held;
    }
    while (!reserve(entry, bytes) && wait_a_moment()) {
    }
    const auto finish = [&](const Object& made) {
        const std::scoped_lock lock(bookkeeping);
        entry.reserved_by = 0;
        entry.last_use = ++uses_;
        return entry.object = entry.object ? entry.object : made;
    };
    try {
        return finish(make());
    } catch (...) {
        finish(nullptr);
        throw;
    }
}

Cache::Object Cache::find(Entry& entry) {
    const std::scoped_lock lock(bookkeeping);
    entry.last_use = ++uses_;
    return entry.object;
}

bool Cache::reserve(Entry& entry, double bytes) {
    // Reading the limits takes longer than making a small object.
    const double available = bytes < small_bytes ? HUGE_VAL : available_memory();
    const long process = getpid();
    std::vector<Object> dropped;  // freed after the lock is
    const std::scoped_lock lock(bookkeeping);
    entry.bytes = bytes;
    largest_ = std::max(largest_, bytes);
    wanted_again_ += std::exchange(entry.dropped, false) ? bytes : 0.0;

    double held = 0.0;
    double reserved = 0.0;
    std::vector<Entry*> by_age;
    for (auto& [key, other] : entries_) {
        if (other.object) {
            held += other.bytes;
            by_age.push_back(&other);
        } else if (other.reserved_by == process) {
            reserved += other.bytes;
        }
    }
    const double room = held + available;
    const double allowance =
        std::min(std::max(least_bytes_, 2 * largest_ + std::min(wanted_again_, 2 * largest_)),
                 std::max(share_of_memory * room, std::min(2 * largest_, room)));
    if (reserved > 0 && reserved + bytes > allowance) {
        return false;
    }
    std::ranges::sort(by_age, {}, &Entry::last_use);
    for (Entry* oldest : by_age) {
        if (held + reserved + bytes > allowance) {
            dropped.push_back(std::exchange(oldest->object, nullptr));
            oldest->dropped = true;
            held -= oldest->bytes;
        }
    }
    entry.reserved_by = process;
    return true;
}

}  // namespace screenwave::detail
