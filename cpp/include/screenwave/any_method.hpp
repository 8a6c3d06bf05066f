// Any method, whether or not it is an alternative of Method, and the choice of one.
#pragma once

#include <optional>
#include <screenwave/problem.hpp>
#include <screenwave/scene.hpp>
#include <string>
#include <type_traits>
#include <variant>

namespace screenwave {

/// Leaves the choice of method to the library. Without a tol, each method has its own default.
struct Automatic {
    std::optional<double> tol = std::nullopt;
};

/// Every method converts to this. Unlike Method, it may hold further ones in a later release.
class SCREENWAVE_API AnyMethod {
  public:
    AnyMethod(const Automatic& method = {}) : settings_(method) {}
    AnyMethod(const Method& method) : settings_(method) {}
    AnyMethod(const EdgeWaves& method) : settings_(Method(method)) {}
    AnyMethod(const Galerkin& method) : settings_(Method(method)) {}
    AnyMethod(const CornerWaves& method) : settings_(method) {}
    AnyMethod(const Panels& method) : settings_(method) {}

    /// That of its type, such as "Panels".
    [[nodiscard]] std::string name() const;

    /// Null unless it holds that type.
    template <class Settings>
    [[nodiscard]] const Settings* get_if() const {
        if constexpr (std::is_same_v<Settings, EdgeWaves> || std::is_same_v<Settings, Galerkin>) {
            return std::get_if<Settings>(std::get_if<Method>(&settings_));
        } else {
            return std::get_if<Settings>(&settings_);
        }
    }

    /// Throws std::invalid_argument if a setting is out of range, as a Solver would.
    void validate() const;

  private:
    std::variant<Automatic, Method, CornerWaves, Panels> settings_;
};

/// A template, so that a call which fits validate(const Method&) too takes that.
template <class = void>
void validate(const AnyMethod& method) {
    method.validate();
}

/// The method that Automatic{tol} stands for: EdgeWaves if the scene is a screen on one line, and
/// otherwise CornerWaves or Panels, by estimated time. Throws if neither can solve it.
SCREENWAVE_API AnyMethod choose_method(const Scene& scene, double k,
                                       std::optional<double> tol = std::nullopt);

}  // namespace screenwave
