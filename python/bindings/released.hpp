// Long calls: they run without the GIL, look for Ctrl-C and show their progress.
#pragma once

#include <functional>
#include <optional>
#include <type_traits>

#include "bindings.hpp"

namespace bindings {

/// Only this thread receives signals, so only it looks for them, and only it shows progress.
void set_main_thread(unsigned long ident);

/// It is called with (stage, unknowns, fraction), and with None when such a call ends.
void set_progress(const py::object& show);

void run_released(const std::function<void()>& work);

template <class Work>
auto released(const Work& work) {
    if constexpr (std::is_void_v<decltype(work())>) {
        run_released(work);
    } else {
        std::optional<decltype(work())> result;
        run_released([&] { result.emplace(work()); });
        return *std::move(result);  // NOLINT(bugprone-unchecked-optional-access): set, or it threw
    }
}

/// Binds a member that may take long.
template <class Owner, class Result, class... Arguments>
auto slow(Result (Owner::*member)(Arguments...) const) {
    return [member](const Owner& self, Arguments... arguments) {
        return released([&] { return (self.*member)(arguments...); });
    };
}

}  // namespace bindings
