// What is solved, and how: geometries, incident waves and methods. All are plain values.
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

/// Intervals on a straight line, which is y = 0 until placed() moves it.
class SCREENWAVE_API Geometry {
  public:
    /// The intervals may come in any order, and the outermost ends may be infinite. Throws
    /// std::invalid_argument if there are none, or if any are empty, overlap or touch.
    Geometry(Kind kind, std::vector<Interval> intervals, Boundary boundary);

    static Geometry screen(std::vector<Interval> strips, Boundary boundary = Boundary::soft);
    static Geometry aperture(std::vector<Interval> openings, Boundary boundary = Boundary::hard);

    /// The same intervals, measured from `origin` along `axis`, which need not have unit length.
    [[nodiscard]] Geometry placed(Point origin, Direction axis) const;

    [[nodiscard]] Kind kind() const { return kind_; }
    [[nodiscard]] Boundary boundary() const { return boundary_; }
    /// In increasing order.
    [[nodiscard]] const std::vector<Interval>& intervals() const { return intervals_; }
    [[nodiscard]] Point origin() const { return origin_; }
    [[nodiscard]] Direction axis() const { return axis_; }

  private:
    Kind kind_;
    Boundary boundary_;
    std::vector<Interval> intervals_;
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

/// The edge-wave method, for every problem.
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
