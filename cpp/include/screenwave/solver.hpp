// Solving a problem, and reading the answer.
//
// Solvers and solutions are immutable, cheap to copy, and safe to share between threads. Bad input
// throws std::invalid_argument, a quantity that is infinite throws std::domain_error, and a problem
// that would not fit in the memory that the process may have throws std::bad_alloc, which says so.
//
// The templates here have no parameter to give. They are templates so that a call which fits the
// plain function of the same name too, such as one with {} for the method, takes that.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <screenwave/any_method.hpp>
#include <screenwave/problem.hpp>
#include <screenwave/scene.hpp>
#include <screenwave/superposition.hpp>
#include <string>
#include <vector>

namespace screenwave {

class Solution;

namespace detail {
class SolverState;
class SolutionState;

SCREENWAVE_API std::shared_ptr<const SolverState> prepared(const Geometry& geometry, double k,
                                                           const AnyMethod& method);
SCREENWAVE_API Solution solve_once(const Geometry& geometry, const Superposition& wave, double k,
                                   const AnyMethod& method);
}  // namespace detail

/// A result is less accurate than was asked.
struct Shortfall {
    double error;         ///< the estimated error that was reached
    std::string message;  ///< a sentence that gives that error and its cause
};

/// The paper's v+ and v-.
struct Amplitudes {
    Complex plus;
    Complex minus;
};

/// One of the plane waves that leave a grating on each side. Order n has the direction cosine
/// d + n wavelength / period along the line, where d is that of the incident wave.
struct Order {
    std::int64_t index;
    /// Amplitudes, with phase zero at the origin. Reflection is to the side that is lit.
    Complex reflection;
    Complex transmission;
    /// Directions of travel, in radians. They are NaN for an order that dies away.
    double reflection_angle;
    double transmission_angle;
    /// Shares of the incident power.
    double reflectance;
    double transmittance;
};

/// The field of one incident wave.
///
/// The array forms read and write `count` values, and give NaN where a coordinate is not finite,
/// inside a solid and under the ground.
/// They return a shortfall if their points are less accurate than shortfall() already says.
class SCREENWAVE_API Solution {
  public:
    /// The total field. A point on the line itself is taken on its upper side, one on a wall of a
    /// scene on its left, and one on a solid outside.
    [[nodiscard]] Complex field(double x, double y) const;
    [[nodiscard]] std::optional<Shortfall> field(std::size_t count, const double* x,
                                                 const double* y, Complex* out) const;

    /// The incident wave, with its reflection in the bare ground if there is ground.
    [[nodiscard]] Complex incident_field(double x, double y) const;
    [[nodiscard]] std::optional<Shortfall> incident_field(std::size_t count, const double* x,
                                                          const double* y, Complex* out) const;

    /// The total field less the incident one, or the diffracted field of an aperture.
    [[nodiscard]] Complex scattered_field(double x, double y) const;
    [[nodiscard]] std::optional<Shortfall> scattered_field(std::size_t count, const double* x,
                                                           const double* y, Complex* out) const;

    /// The gradient of the total field.
    [[nodiscard]] std::array<Complex, 2> gradient(double x, double y) const;
    [[nodiscard]] std::optional<Shortfall> gradient(std::size_t count, const double* x,
                                                    const double* y, Complex* du_dx,
                                                    Complex* du_dy) const;

    /// 20 log10 of the modulus of the incident field over that of the total field.
    [[nodiscard]] double insertion_loss(double x, double y) const;
    [[nodiscard]] std::optional<Shortfall> insertion_loss(std::size_t count, const double* x,
                                                          const double* y, double* out) const;

    /// F, where the scattered field tends to exp(i pi/4) / sqrt(8 pi k r) exp(i k r) F(theta).
    [[nodiscard]] Complex far_field(double theta) const;
    void far_field(std::size_t count, const double* theta, Complex* out) const;

    /// F back towards the source of a plane wave.
    [[nodiscard]] Complex monostatic() const;

    /// |F|^2 / (4k)
    [[nodiscard]] double echo_width(double theta) const;
    void echo_width(std::size_t count, const double* theta, double* out) const;

    /// The jump, upper side minus lower, of du/dy across soft strips or of u across hard ones, at
    /// the distance s along the line. A soft or hard aperture gives that of its complementary
    /// screen. With other materials it is the second of jumps() where u cannot jump, and elsewhere
    /// the first.
    [[nodiscard]] Complex density(double s) const;
    void density(std::size_t count, const double* s, Complex* out) const;

    /// [u] and [du/dn]: the left side minus the right, with n to the left. On a solid or a patch of
    /// ground they are the values in the fluid, with n into it. For a scene, s is the distance
    /// along its parts as given, one after another, and both are zero where a part is gone. A soft
    /// or hard aperture gives those of its complementary screen.
    [[nodiscard]] std::array<Complex, 2> jumps(double s) const;
    void jumps(std::size_t count, const double* s, Complex* of_u, Complex* of_du_dn) const;

    /// Of a screen or a scene: the integral of |F|^2 over 8 pi k, above the ground if there is any.
    [[nodiscard]] double cross_section() const;
    /// Of a screen, a scene or one period of a grating: the cross-section of what it absorbs.
    [[nodiscard]] double absorption() const;
    /// Of an aperture: the power let through, over the power that the incident wave would carry
    /// squarely across the openings.
    [[nodiscard]] double transmission() const;

    // Of a grating under one plane wave.
    /// Every order that travels, grazing ones included, by increasing index.
    [[nodiscard]] std::vector<Order> orders() const;
    /// The indices of the first and the last of those.
    [[nodiscard]] std::array<std::int64_t, 2> order_range() const;
    /// Any orders, at a cost that does not depend on how many there are in all.
    [[nodiscard]] Order order(std::int64_t index) const;
    void order(std::size_t count, const std::int64_t* index, Order* out) const;
    /// The share of the incident power that the strips absorb.
    [[nodiscard]] double absorptance() const;

    // Of a soft or hard screen or aperture: derivatives by the start and the end of each interval
    // in turn. The array forms write those of one value after those of another. With `weights`,
    // they write only their weighted sum, which costs one solve in all.
    /// Of F.
    [[nodiscard]] std::vector<Complex> sensitivity(double theta) const;
    [[nodiscard]] std::optional<Shortfall> sensitivity(std::size_t count, const double* theta,
                                                       const Complex* weights, Complex* out) const;
    /// Of the field.
    [[nodiscard]] std::vector<Complex> sensitivity(double x, double y) const;
    [[nodiscard]] std::optional<Shortfall> sensitivity(std::size_t count, const double* x,
                                                       const double* y, const Complex* weights,
                                                       Complex* out) const;

    /// The estimated max|F - F_exact| / max|F|, or the error of a grating's amplitudes.
    [[nodiscard]] double error_estimate() const;
    /// Set if the tolerance could not be met, or if a Galerkin mesh cannot resolve a tip.
    [[nodiscard]] const std::optional<Shortfall>& shortfall() const;
    [[nodiscard]] std::size_t unknowns() const;
    /// Throws std::invalid_argument if the method is not an alternative of Method.
    [[nodiscard]] const Method& method() const;
    /// "EdgeWaves", "Galerkin", "CornerWaves" or "Panels".
    [[nodiscard]] std::string method_name() const;

    // Galerkin only, for one wave. These follow the paper, with its scaling by 1/k.
    [[nodiscard]] std::vector<Complex> coefficients() const;
    /// Of a strip, counted from 0, each at the distance s from the edge that its wave leaves.
    [[nodiscard]] Amplitudes amplitudes(std::size_t strip, double s) const;
    [[nodiscard]] double energy_norm() const;
    [[nodiscard]] double energy_distance(const Solution& other) const;

  private:
    friend class detail::SolverState;
    explicit Solution(std::shared_ptr<const detail::SolutionState> state);
    std::shared_ptr<const detail::SolutionState> state_;
};

/// A geometry or a scene at one wavenumber, assembled and factored once for any number of incident
/// waves.
class SCREENWAVE_API Solver {
  public:
    Solver(const Geometry& geometry, double k, const Method& method = EdgeWaves{});
    template <class = void>
    Solver(const Geometry& geometry, double k, const AnyMethod& method)
        : state_(detail::prepared(geometry, k, method)) {}
    Solver(const Scene& scene, double k, const AnyMethod& method = Automatic{});

    [[nodiscard]] Solution solve(const Wave& wave) const;
    template <class = void>
    [[nodiscard]] Solution solve(const Superposition& wave) const {
        return solve_sums({wave}).front();
    }

    /// Shares the waves among threads. With Panels, many together cost far less than each alone.
    [[nodiscard]] std::vector<Solution> solve(const std::vector<Wave>& waves) const;
    template <class = void>
    [[nodiscard]] std::vector<Solution> solve(const std::vector<Superposition>& waves) const {
        return solve_sums(waves);
    }

    /// F back towards the source of a plane wave that comes from the direction theta. Returns the
    /// worst shortfall of the solves. It is NaN for a direction under the ground.
    [[nodiscard]] std::optional<Shortfall> monostatic(std::size_t count, const double* theta,
                                                      Complex* out) const;

    [[nodiscard]] std::size_t unknowns() const;
    /// As those of a Solution.
    [[nodiscard]] const Method& method() const;
    [[nodiscard]] std::string method_name() const;

    // Galerkin only.
    /// The paper's matrix, row by row; a row is a test function.
    [[nodiscard]] std::vector<Complex> matrix() const;
    /// In the 2-norm.
    [[nodiscard]] double condition_number() const;

  private:
    [[nodiscard]] std::vector<Solution> solve_sums(const std::vector<Superposition>& waves) const;

    std::shared_ptr<const detail::SolverState> state_;
};

/// Solves for one incident wave.
SCREENWAVE_API Solution solve(const Geometry& geometry, const Wave& wave, double k,
                              const Method& method = EdgeWaves{});
template <class = void>
Solution solve(const Geometry& geometry, const Superposition& wave, double k,
               const AnyMethod& method = Automatic{}) {
    return detail::solve_once(geometry, wave, k, method);
}
SCREENWAVE_API Solution solve(const Scene& scene, const Superposition& wave, double k,
                              const AnyMethod& method = Automatic{});

}  // namespace screenwave
