// Solving a problem, and reading the answer.
//
// Solvers and solutions are immutable, cheap to copy, and safe to share between threads. Bad input
// throws std::invalid_argument, a quantity that is infinite throws std::domain_error, and a problem
// that would not fit in the memory that the process may have throws std::bad_alloc, which says so.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <screenwave/problem.hpp>
#include <string>
#include <vector>

namespace screenwave {

namespace detail {
struct SolverState;
struct SolutionState;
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

/// The field of one incident wave.
///
/// The array forms read and write `count` values, and give NaN where a coordinate is not finite.
/// They return a shortfall if their points are less accurate than shortfall() already says.
class SCREENWAVE_API Solution {
  public:
    /// The total field. A point on the line itself is taken on its upper side.
    [[nodiscard]] Complex field(double x, double y) const;
    [[nodiscard]] std::optional<Shortfall> field(std::size_t count, const double* x,
                                                 const double* y, Complex* out) const;

    /// The scattered field of a screen, or the diffracted field of an aperture.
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
    /// the distance s along the line. An aperture gives that of its complementary screen.
    [[nodiscard]] Complex density(double s) const;
    void density(std::size_t count, const double* s, Complex* out) const;

    /// Of a screen: the integral of |F|^2 over 8 pi k.
    [[nodiscard]] double cross_section() const;
    /// Of an aperture: the power let through, over the power that the incident wave would carry
    /// squarely across the openings.
    [[nodiscard]] double transmission() const;

    /// The estimated max|F - F_exact| / max|F|.
    [[nodiscard]] double error_estimate() const;
    /// Set if the tolerance could not be met, or if a Galerkin mesh cannot resolve a tip.
    [[nodiscard]] const std::optional<Shortfall>& shortfall() const;
    [[nodiscard]] std::size_t unknowns() const;
    [[nodiscard]] const Method& method() const;

    // Galerkin only. These follow the paper, with its scaling by 1/k.
    [[nodiscard]] std::vector<Complex> coefficients() const;
    /// Of a strip, counted from 0, each at the distance s from the edge that its wave leaves.
    [[nodiscard]] Amplitudes amplitudes(std::size_t strip, double s) const;
    [[nodiscard]] double energy_norm() const;
    [[nodiscard]] double energy_distance(const Solution& other) const;

  private:
    friend class Solver;
    explicit Solution(std::shared_ptr<const detail::SolutionState> state);
    std::shared_ptr<const detail::SolutionState> state_;
};

/// A geometry at one wavenumber, assembled and factored once for any number of incident waves.
class SCREENWAVE_API Solver {
  public:
    Solver(const Geometry& geometry, double k, const Method& method = EdgeWaves{});

    [[nodiscard]] Solution solve(const Wave& wave) const;
    /// Shares the waves among threads.
    [[nodiscard]] std::vector<Solution> solve(const std::vector<Wave>& waves) const;

    /// F back towards the source of a plane wave that comes from the direction theta. Returns the
    /// worst shortfall of the solves.
    [[nodiscard]] std::optional<Shortfall> monostatic(std::size_t count, const double* theta,
                                                      Complex* out) const;

    [[nodiscard]] std::size_t unknowns() const;
    [[nodiscard]] const Method& method() const;

    // Galerkin only.
    /// The paper's matrix, row by row; a row is a test function.
    [[nodiscard]] std::vector<Complex> matrix() const;
    /// In the 2-norm.
    [[nodiscard]] double condition_number() const;

  private:
    std::shared_ptr<const detail::SolverState> state_;
};

/// Solves for one incident wave.
SCREENWAVE_API Solution solve(const Geometry& geometry, const Wave& wave, double k,
                              const Method& method = EdgeWaves{});

}  // namespace screenwave
