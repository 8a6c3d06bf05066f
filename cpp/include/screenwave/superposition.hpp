// Sums of incident waves: a + b, a - b, -a, z * a and a / z, of waves or of other sums.
#pragma once

#include <screenwave/problem.hpp>
#include <vector>

namespace screenwave {

/// A wave like any other. A method's tolerance holds for the sum, not only for each term.
class SCREENWAVE_API Superposition {
  public:
    struct Term {
        Complex weight;
        Wave wave;
    };

    struct Beam {
        Complex weight;
        GaussianBeam beam;
    };

    /// Throws std::invalid_argument if both are empty, or if a weight is not finite.
    explicit Superposition(std::vector<Term> terms, std::vector<Beam> beams = {});

    /// One term of weight 1, which is solved as that wave itself.
    Superposition(const Wave& wave);
    Superposition(const PlaneWave& wave);
    Superposition(const LineSource& wave);
    Superposition(const GaussianBeam& wave);

    Superposition& operator+=(const Superposition& other);

    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
    [[nodiscard]] const std::vector<Beam>& beams() const { return beams_; }

  private:
    std::vector<Term> terms_;
    std::vector<Beam> beams_;
};

SCREENWAVE_API Superposition operator+(Superposition first, const Superposition& second);
SCREENWAVE_API Superposition operator-(Superposition first, const Superposition& second);
SCREENWAVE_API Superposition operator-(const Superposition& wave);
SCREENWAVE_API Superposition operator*(Complex factor, const Superposition& wave);
SCREENWAVE_API Superposition operator*(const Superposition& wave, Complex factor);
SCREENWAVE_API Superposition operator/(const Superposition& wave, Complex divisor);

}  // namespace screenwave
