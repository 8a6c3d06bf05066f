// What is solved, and how: materials, geometries, incident waves and methods, as plain values.
//
// The time factor is exp(-i omega t). Angles are in radians, anticlockwise from +x, and give the
// direction of travel. Lengths are in any one unit and k is in its inverse.
#pragma once

#include <complex>
#include <optional>
#include <variant>
#include <vector>

#define SCREENWAVE_API __attribute__((visibility("default")))

namespace screenwave {

using Complex = std::complex<double>;

/// soft: u = 0. hard: du/dn = 0.
enum class Boundary { soft, hard };

/// screen: the intervals are strips. aperture: they are openings in an infinite wall.
enum class Kind { screen, aperture };

struct Interval {
    double start;
    double end;
};

struct Point {
    double x;
    double y;
};

/// A unit vector.
struct Direction {
    double x;
    double y;
};

/// A boundary condition at one frequency. One that would create energy throws
/// std::invalid_argument. n points into the fluid, and [.] is the left side of a wall minus its
/// right.
class SCREENWAVE_API Material {
  public:
    /// Soft or hard.
    Material(Boundary boundary);

    /// Opaque, with du/dn + i k admittance u = 0.
    static Material impedance(Complex admittance);
    /// [du/dn] = -i k conductance mean(u), and mean(du/dn) = -i k permeability [u]. Without a
    /// permeability, [u] = 0.
    static Material sheet(Complex conductance, std::optional<Complex> permeability = std::nullopt);

    [[nodiscard]] bool is_sheet() const { return sheet_; }
    /// Set if it is soft, or an impedance of admittance zero.
    [[nodiscard]] std::optional<Boundary> perfect() const;
    /// Of an opaque material. A soft one has none.
    [[nodiscard]] std::optional<Complex> admittance() const { return admittance_; }
    /// Of a sheet.
    [[nodiscard]] Complex conductance() const { return conductance_; }
    [[nodiscard]] std::optional<Complex> permeability() const { return permeability_; }

    bool operator==(const Material& other) const {
        return sheet_ == other.sheet_ && admittance_ == other.admittance_ &&
               conductance_ == other.conductance_ && permeability_ == other.permeability_;
    }
    bool operator!=(const Material& other) const { return !(*this == other); }

  private:
    bool sheet_ = false;
    std::optional<Complex> admittance_;
    Complex conductance_;
    std::optional<Complex> permeability_;
};

/// Intervals on a straight line, which is y = 0 until placed() moves it.
class SCREENWAVE_API Geometry {
  public:
    /// The intervals may come in any order, and the outermost ends may be infinite. Throws
    /// std::invalid_argument if there are none, or if any are empty, overlap or touch.
    Geometry(Kind kind, std::vector<Interval> intervals, Boundary boundary);

    static Geometry screen(std::vector<Interval> strips, Boundary boundary = Boundary::soft);
    static Geometry aperture(std::vector<Interval> openings, Boundary boundary = Boundary::hard);
    /// Strips that repeat for ever. Throws std::invalid_argument unless they fit in one period,
    /// with a gap to spare.
    static Geometry grating(std::vector<Interval> strips, double period,
                            const Material& material = Boundary::soft);

    /// The same geometry, with its strips, or the wall round its openings, of any material.
    [[nodiscard]] Geometry made_of(const Material& material) const;
    /// The same intervals, measured from `origin` along `axis`, which need not have unit length.
    [[nodiscard]] Geometry placed(Point origin, Direction axis) const;

    [[nodiscard]] Kind kind() const { return kind_; }
    /// Throws std::invalid_argument if the material is neither.
    [[nodiscard]] Boundary boundary() const;
    [[nodiscard]] const Material& material() const { return material_; }
    /// Of a grating, which is a screen.
    [[nodiscard]] std::optional<double> period() const { return period_; }
    /// In increasing order.
    [[nodiscard]] const std::vector<Interval>& intervals() const { return intervals_; }
    [[nodiscard]] Point origin() const { return origin_; }
    [[nodiscard]] Direction axis() const { return axis_; }

  private:
    Kind kind_;
    Material material_;
    std::vector<Interval> intervals_;
    std::optional<double> period_;
    Point origin_{0.0, 0.0};
    Direction axis_{1.0, 0.0};
};

/// exp(i k d.x)
class SCREENWAVE_API PlaneWave {
  public:
    static PlaneWave from_radians(double angle);
    /// Exact at multiples of 90 degrees.
    static PlaneWave from_degrees(double angle);
    /// The vector need not have unit length.
    static PlaneWave from_direction(double x, double y);

    [[nodiscard]] Direction direction() const { return direction_; }

  private:
    explicit PlaneWave(Direction direction) : direction_(direction) {}
    Direction direction_;
};

/// (i/4) H0(k |x - position|)
class SCREENWAVE_API LineSource {
  public:
    LineSource(double x, double y);

    [[nodiscard]] Point position() const { return position_; }

  private:
    Point position_;
};

/// A beam that solves the wave equation exactly, and is 1 at its focus. There it falls off
/// sideways like exp(-(distance / waist)^2). It is solved as a Superposition.
class SCREENWAVE_API GaussianBeam {
  public:
    /// It travels in the direction of `axis`.
    GaussianBeam(double waist, Point focus, const PlaneWave& axis);

    [[nodiscard]] double waist() const { return waist_; }
    [[nodiscard]] Point focus() const { return focus_; }
    [[nodiscard]] Direction direction() const { return direction_; }

  private:
    double waist_;
    Point focus_;
    Direction direction_;
};

/// Its alternatives are fixed, so that a visitor of both compiles against every release.
using Wave = std::variant<PlaneWave, LineSource>;

/// The hybrid numerical-asymptotic hp Galerkin method of Hewett, Langdon and Chandler-Wilde, for
/// plane waves on finite soft strips or on finite openings in a hard wall.
struct Galerkin {
    int degree = 5;
    std::optional<int> layers = std::nullopt;  ///< 2 (degree + 1) unless given
    double grading = 0.15;
    double alpha = 1.0;
};

/// The edge-wave method, for strips, openings and gratings on one line, of any material.
struct EdgeWaves {
    double tol = 1e-8;
};

/// The corner-wave method, for scenes that are all soft or all hard and that trap no ray.
struct CornerWaves {
    double tol = 1e-8;
};

/// The panel method, for any scene. It is the one method whose cost grows with k.
struct Panels {
    double tol = 1e-5;
};

/// Its alternatives are fixed, as those of Wave are.
using Method = std::variant<EdgeWaves, Galerkin>;

/// Throws std::invalid_argument if a setting is out of range, as a Solver would.
SCREENWAVE_API void validate(const Method& method);

}  // namespace screenwave
