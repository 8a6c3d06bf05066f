// Threads, interruption, and values computed on first use.
//
// Threads live only as long as the loop that they serve, and nothing here holds a lock, so a
// process may fork at any moment and go on working in the child.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <optional>

namespace screenwave::detail {

/// Runs task(0) ... task(count - 1), on as many threads as `seconds_each` makes worth starting.
/// Inside another parallel loop it runs on the calling thread alone. An exception stops the loop
/// and is thrown again here.
void parallel_for(std::size_t count, double seconds_each,
                  const std::function<void(std::size_t)>& task);

/// From now on, loops on the calling thread start no others. It is for the workers of another pool.
void work_alone();

/// Throws if the caller has asked to stop. It costs about as much as reading the clock.
void checkpoint();

/// Runs an action once, however many threads ask. If it throws, the next caller tries again.
class Once {
  public:
    template <class Action>
    void run(const Action& action) {
        if (state_.load(std::memory_order_acquire) != done) {
            run_or_wait(action);
        }
    }

  private:
    static constexpr long idle = 0;
    static constexpr long done = -1;

    void run_or_wait(const std::function<void()>& action);

    /// Otherwise the id of the process that runs the action: a forked child takes the work over.
    std::atomic<long> state_{idle};
};

template <class Value>
class Lazy {
  public:
    template <class Compute>
    const Value& get(const Compute& compute) const {
        once_.run([&] { value_.emplace(compute()); });
        return *value_;  // NOLINT(bugprone-unchecked-optional-access): run() has just set it
    }

  private:
    mutable Once once_;
    mutable std::optional<Value> value_;
};

}  // namespace screenwave::detail
