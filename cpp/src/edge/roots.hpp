// The modes of an imperfect strip.
//
// With finitely many zeros N and poles D on its cut, the square root is a ratio of polynomials in
// lambda = 1 - xi^2 = t (t - 2i):
//
//     gamma = rho_inf^2 prod (lambda - lambda(N_m)) / (lambda - lambda(D_m)).
//
// The modes are the roots of gamma + b. Aberth's iteration finds them all at once, and any surface
// wave among them.
#pragma once

#include <optional>

#include "edge/matrices.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

/// Values of t, in columns whose last row is repeated to fill its pack.
struct Cut {
    /// From the step h, the scale c, and the largest t that matters.
    Cut(double step, double scale, double highest);

    Matrix zeros;
    Matrix poles;
    Complex limit;  ///< rho_inf
};

/// Their t, by increasing real part. None is real, so none equals a zero or a pole of the cut.
Matrix roots_for(const Cut& cut, Complex admittance, double epsilon);

/// The one that is a surface wave, if it lies so far from the cut that it is exact.
std::optional<std::size_t> surface_wave_among(const Matrix& roots, Complex admittance);

/// The least of |t_m / t_n - 1|. Two roots merge at some admittances, and then lose their digits.
double least_separation(const Matrix& roots);

}  // namespace screenwave::SCREENWAVE_ISA::edge
