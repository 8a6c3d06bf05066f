// Beam tracing: every ray that leaves one source, with all its reflections.
//
// A beam is split at the vertices that it sees, and each part is reflected in the face that it
// meets. A reflected beam is the same as one from the image of its source.
#pragma once

#include <array>
#include <cstddef>
#include <exception>
#include <utility>
#include <vector>

#include "rays/twin.hpp"

namespace screenwave::detail::rays {

/// One side of a beam.
struct Ray {
    Vec base{};
    Vec direction{};
    /// A vertex that it passes through by construction, which arithmetic could not tell.
    std::size_t pivot = none;
    /// A plane wave has no side here.
    bool is_open = false;
};

/// The way from a source to a point.
struct Path {
    /// For a plane wave, from its front through the user's origin.
    Wide length;
    Bearing departure;
    /// Of travel, at the point.
    Direction direction;
};

/// It is narrower than half a turn.
struct Beam {
    /// The image of the source, or for a plane wave of the user's origin.
    Vec apex;
    /// The image of the direction from which the source's angles are measured. For a plane wave it
    /// is the direction of travel.
    Vec axis;
    bool is_plane = false;
    /// A departure angle that is within a quarter turn of all of the beam's.
    double middle = 0.0;
    Ray right{};
    Ray left{};
    /// The faces that it comes from and ends on. With no exit it escapes.
    std::size_t entry = none;
    std::size_t exit = none;
    int reflections = 0;

    [[nodiscard]] bool is_mirrored() const { return reflections % 2 != 0; }
    [[nodiscard]] bool covers(const Twin& twin, const Vec& point) const;
    /// These two are for a beam from a point, and a direction in which it may escape.
    [[nodiscard]] bool escapes_towards(const Vec& direction) const;
    [[nodiscard]] Bearing departure_towards(const Vec& direction) const;
    [[nodiscard]] Path path_to(const Vec& point) const;
};

/// A path that ends at a wedge.
struct Arrival {
    std::size_t wedge;
    /// The direction from which it comes.
    Bearing from;
    Bearing departure;
    Wide length;
    int reflections;
    /// Then the wave and its reflection in that face are one.
    bool is_along_face = false;
};

struct Fan {
    std::vector<Beam> beams;
    std::vector<Arrival> arrivals;
};

/// Thrown if tracing does not end.
struct Trapped : std::exception {
    explicit Trapped(std::vector<std::size_t> between) : faces(std::move(between)) {}

    /// Those that reflect the rays most often, in that order. There are none if the beams are
    /// merely too many.
    std::vector<std::size_t> faces;
};

class Tracer {
  public:
    /// It gives up after so many beams, counted over all its fans.
    Tracer(const Twin& twin, std::size_t most_beams) : twin_(twin), most_beams_(most_beams) {}

    [[nodiscard]] Fan from_wedge(std::size_t index);
    [[nodiscard]] Fan from_point(const Vec& source);
    /// The direction is that of travel, and a unit vector.
    [[nodiscard]] Fan from_infinity(const Vec& direction);

    [[nodiscard]] std::size_t beams() const { return beams_; }

  private:
    /// A face that a beam may meet, and the gaps between `corners_` that it spans.
    struct Obstacle {
        std::size_t face;
        bool starts_inside;
        bool ends_inside;
    };

    Fan trace(std::vector<Beam> pending, std::size_t source);
    void find_obstacles(const Beam& beam, std::size_t source);
    void find_nearest(const Beam& beam);
    void split(const Beam& beam, Fan& fan, std::vector<Beam>& pending) const;

    const Twin& twin_;
    std::size_t most_beams_;
    std::size_t beams_ = 0;
    // Room for the work on one beam. Corners are the vertices inside it, from right to left, and
    // `nearest_` has the face in each gap between them.
    std::vector<Obstacle> obstacles_;
    std::vector<std::size_t> corners_;
    std::vector<std::size_t> places_ = std::vector<std::size_t>(twin_.vertices().size());
    std::vector<std::size_t> nearest_;
};

/// How far a departure is from each shadow and reflection boundary of an arrival: the angle
/// pi + b (out - a from), less whole periods of twice the opening. The order of (a, b) is (1, 1),
/// (1, -1), (-1, 1), (-1, -1). A small one has its sign and all its digits right. Along a face the
/// last two would repeat the first, and are not to be used.
using Offsets = std::array<double, 4>;
Offsets offsets_of(const Wedge& wedge, const Bearing& out, const Arrival& arrival);

}  // namespace screenwave::detail::rays
