#include "base/parallel.hpp"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <screenwave/runtime.hpp>
#include <string_view>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "base/resources.hpp"

namespace screenwave {
namespace {

using Clock = std::chrono::steady_clock;

constexpr auto check_period = std::chrono::milliseconds(50);
/// About ten times what it costs to start and join a thread.
constexpr double least_seconds_per_thread = 5e-4;

/// Unwinds a task whose loop has already failed elsewhere.
struct Abandoned : std::exception {};

class Loop;

struct ThreadState {
    const std::function<void()>* check = nullptr;
    Clock::time_point next_check;
    const Loop* loop = nullptr;
    bool alone = false;
    /// Inside `check`. Work done there belongs to no loop, stays on this thread and is not checked.
    bool checking = false;
};

ThreadState& this_thread() {
    thread_local ThreadState state;
    return state;
}

/// The tasks of one parallel_for, handed out one at a time.
class Loop {
  public:
    Loop(std::size_t count, const std::function<void(std::size_t)>& task)
        : count_(count), task_(task) {}

    void run(std::size_t threads) {
        std::vector<std::thread> helpers;
        helpers.reserve(threads - 1);
        while (helpers.size() + 1 < threads && start(helpers)) {
        }
        this_thread().loop = this;
        work();
        guarded([&] { wait_for(helpers.size()); });
        this_thread().loop = nullptr;
        for (std::thread& helper : helpers) {
            helper.join();
        }
        if (failure_) {
            std::rethrow_exception(failure_);
        }
    }

    [[nodiscard]] bool failed() const { return failed_; }

  private:
    /// A process that may start no more threads works with those that it has.
    bool start(std::vector<std::thread>& helpers) {
        try {
            helpers.emplace_back([this] {
                this_thread().loop = this;
                work();
                const std::scoped_lock lock(mutex_);
                ++finished_;
                helper_finished_.notify_one();
            });
        } catch (const std::exception&) {
            return false;
        }
        return true;
    }

    void work() {
        guarded([&] {
            for (std::size_t index = next_++; index < count_; index = next_++) {
                detail::checkpoint();
                task_(index);
            }
        });
    }

    void wait_for(std::size_t helpers) {
        while (true) {
            {
                std::unique_lock lock(mutex_);
                if (helper_finished_.wait_for(lock, check_period,
                                              [&] { return finished_ == helpers; })) {
                    return;
                }
            }
            detail::checkpoint();
        }
    }

    template <class Action>
    void guarded(const Action& action) {
        try {
            action();
        } catch (...) {
            if (!failed_.exchange(true)) {
                failure_ = std::current_exception();
            }
        }
    }

    std::size_t count_;
    const std::function<void(std::size_t)>& task_;
    std::atomic<std::size_t> next_{0};
    std::atomic<bool> failed_{false};
    std::exception_ptr failure_;
    std::mutex mutex_;
    std::condition_variable helper_finished_;
    std::size_t finished_ = 0;
};

int default_threads() {
    const char* setting = std::getenv("SCREENWAVE_THREADS");
    if (setting == nullptr || *setting == '\0') {
        return std::min(detail::available_processors(), detail::limits::threads);
    }
    const std::string_view text(setting);
    int count = 0;
    const auto [end, error] = std::from_chars(setting, setting + text.size(), count);
    if (error != std::errc{} || *end != '\0' || count < 1 || count > detail::limits::threads) {
        detail::refuse("SCREENWAVE_THREADS must be a whole number from 1 to ",
                       detail::limits::threads, ", not '", text, "'");
    }
    return count;
}

/// Zero until it is first read or set.
std::atomic<int> thread_limit{0};

}  // namespace

void set_threads(int count) {
    if (count < 1 || count > detail::limits::threads) {
        detail::refuse("the number of threads must be from 1 to ", detail::limits::threads,
                       ", not ", count);
    }
    thread_limit = count;
}

int get_threads() {
    if (int unset = 0; thread_limit == unset) {
        thread_limit.compare_exchange_strong(unset, default_threads());
    }
    return thread_limit;
}

InterruptScope::InterruptScope(std::function<void()> check)
    : check_(std::move(check)), outer_(std::exchange(this_thread().check, &check_)) {
    this_thread().next_check = Clock::now() + check_period;
}

InterruptScope::~InterruptScope() { this_thread().check = outer_; }

namespace detail {

void work_alone() { this_thread().alone = true; }

void checkpoint() {
    ThreadState& state = this_thread();
    if (state.checking) {
        return;
    }
    if (state.loop != nullptr && state.loop->failed()) {
        throw Abandoned{};
    }
    if (state.check != nullptr && Clock::now() >= state.next_check) {
        state.checking = true;
        try {
            (*state.check)();
        } catch (...) {
            state.checking = false;
            throw;
        }
        state.checking = false;
        state.next_check = Clock::now() + check_period;
    }
}

void parallel_for(std::size_t count, double seconds_each,
                  const std::function<void(std::size_t)>& task) {
    const auto tasks = static_cast<double>(count);
    const double deserved = std::min({tasks, tasks * seconds_each / least_seconds_per_thread,
                                      static_cast<double>(get_threads())});
    const ThreadState& state = this_thread();
    if (deserved >= 2 && state.loop == nullptr && !state.alone && !state.checking) {
        Loop(count, task).run(static_cast<std::size_t>(deserved));
        return;
    }
    for (std::size_t index = 0; index < count; ++index) {
        checkpoint();
        task(index);
    }
}

bool wait_a_moment() {
    if (this_thread().checking) {
        return false;
    }
    checkpoint();
    std::this_thread::sleep_for(std::chrono::microseconds(20));
    return true;
}

Claim::Claim(Holder& holder) {
    const long process = getpid();
    do {
        if (long last = holder; last != process && holder.compare_exchange_strong(last, process)) {
            held_ = &holder;
        }
    } while (held_ == nullptr && wait_a_moment());
}

Claim::~Claim() {
    if (held_ != nullptr) {
        *held_ = 0;
    }
}

}  // namespace detail
}  // namespace screenwave
