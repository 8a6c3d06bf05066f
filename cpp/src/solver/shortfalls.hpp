// The error that rounding alone leaves, and the merging of shortfalls.
#pragma once

#include <mutex>
#include <optional>
#include <screenwave/solver.hpp>

namespace screenwave::detail {

/// The typical error of the phase k times `distance`. Throws if no correct digit is left; `what`
/// names the distance.
double phase_rounding(double k, double distance, const char* what);

/// Rounding below this is not reported where no tolerance covers it: for the Galerkin method, and
/// at distant points and placements, for which `tol` is defined to hold above the rounding.
constexpr double notable_rounding = 1e-6;

std::optional<Shortfall> rounding_shortfall(double rounding, double allowed, const char* what);

/// The rounding of the phases of one solve.
struct Rounding {
    /// Of the distance from the origin to what scatters.
    double of_placement = 0.0;
    /// Of the distances within that, and to line sources.
    double of_solve = 0.0;
    /// Their part of the error estimate. The placement counts only if it is enough to be reported.
    double estimate = 0.0;
    std::optional<Shortfall> shortfall{};

    /// In this order. `what` names the distance.
    void add_placement(double k, double distance, double tol, const char* what);
    void add_solve(double k, double distance, double tol, const char* what);

    /// A shortfall if points at this distance are notably less accurate than the solve.
    [[nodiscard]] std::optional<Shortfall> at_points(double k, double distance, double tol) const;
};

/// Keeps the worse of two shortfalls in the first.
inline void keep_worse(std::optional<Shortfall>& kept, const std::optional<Shortfall>& other) {
    if (other && (!kept || other->error > kept->error)) {
        kept = other;
    }
}

/// Tells of both, the worse first, since mending one cause leaves the other.
void add_cause(std::optional<Shortfall>& kept, std::optional<Shortfall> other);

/// The worst of the shortfalls that the tasks of one loop report.
class WorstShortfall {
  public:
    void add(const std::optional<Shortfall>& shortfall) {
        if (shortfall) {
            const std::scoped_lock lock(mutex_);
            keep_worse(worst_, shortfall);
        }
    }

    [[nodiscard]] const std::optional<Shortfall>& get() const { return worst_; }

  private:
    std::mutex mutex_;
    std::optional<Shortfall> worst_;
};

}  // namespace screenwave::detail
