// Threads, interruption, and values computed on first use.
//
// Threads live only as long as the loop that they serve, and nothing here holds a lock, so a
// process may fork at any moment and go on working in the child.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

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

/// Waits a moment for another thread's work, and returns false if the caller must not wait.
///
/// That is so inside an interrupt check, such as a Python signal handler: it runs in the middle of
/// this thread's own work, which may be the very work awaited.
bool wait_a_moment();

/// The right to do a piece of work that other threads want too, for as long as this lives. They
/// wait for it, unless they must not wait; then they do the same work beside it.
class Claim {
  public:
    /// Zero, or the id of the process that holds the claim: a forked child takes the work over.
    using Holder = std::atomic<long>;

    explicit Claim(Holder& holder);
    Claim(const Claim&) = delete;
    Claim& operator=(const Claim&) = delete;
    ~Claim();

  private:
    Holder* held_ = nullptr;
};

/// A value that is computed on first use, however many threads ask. If that throws, the next
/// caller tries again.
template <class Value>
class Lazy {
  public:
    Lazy() = default;
    Lazy(const Lazy&) = delete;
    Lazy& operator=(const Lazy&) = delete;
    ~Lazy() { delete value_.load(); }

    template <class Compute>
    const Value& get(const Compute& compute) const {
        if (value_ == nullptr) {
            const Claim claim(holder_);
            if (value_ == nullptr) {
                const Value* ours = new Value(compute());
                if (const Value* none = nullptr; !value_.compare_exchange_strong(none, ours)) {
                    delete ours;
                }
            }
        }
        return *value_;
    }

  private:
    mutable Claim::Holder holder_{0};
    mutable std::atomic<const Value*> value_{nullptr};
};

}  // namespace screenwave::detail
