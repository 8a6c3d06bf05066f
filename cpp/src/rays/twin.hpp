// A scene in general position: its one-sided faces, and the wedges of fluid between them.
//
// Users' scenes are full of ties, such as three vertices in line. Whether a ray exists, and on
// which side of a shadow boundary it lies, must then be decided alike, or the error is of order
// one. So every vertex is moved by 2^-72 of the scene's size, which no double could show, and all
// geometry is done to 2^-104. In this twin of the scene no decision is close.
//
// Coordinates are measured from the scene's centre, in a unit that is about its size.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <numbers>
#include <vector>

#include "base/layout.hpp"
#include "rays/wide.hpp"

namespace screenwave::detail::rays {

constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

/// A direction at a wedge, anticlockwise from its first face.
struct Bearing {
    double angle;
    /// exp(i angle) times any length, to full width.
    Vec turn;
};

/// The bearing of `turn` whose angle is within half a turn of `near`.
Bearing bearing_of(const Vec& turn, double near);

/// For an angle that ties with nothing.
inline Bearing bearing_at(double angle) {
    return {.angle = angle, .turn = {{std::cos(angle)}, {std::sin(angle)}}};
}

struct Vertex {
    /// At infinity, this is the direction in which it lies.
    Vec at;
    bool is_infinite = false;
};

/// The fluid is on its left. One end at least is finite.
struct Face {
    std::size_t start;
    std::size_t end;
    /// Of the layout. The ground has none.
    std::size_t segment;
    /// The other side of a thin wall.
    std::size_t back = none;
    /// There is none at infinity.
    std::size_t start_wedge = none;
    std::size_t end_wedge = none;
    /// A finite end, and the unit vector from start to end.
    Vec base{};
    Vec along{};
};

struct Wedge {
    std::size_t vertex;
    /// The faces that start and end at the vertex.
    std::size_t first;
    std::size_t last;
    /// That of the last face. Its turn is a unit vector.
    Bearing opening;

    /// Its field grows from the vertex as this power of the distance.
    [[nodiscard]] double order() const { return std::numbers::pi / opening.angle; }
};

/// A point in the fluid of the twin.
struct Spot {
    Vec at;
    /// A vertex that it is very near, or on a face of, and the true distance to that.
    std::size_t vertex = none;
    double distance = 0.0;
};

class Twin {
  public:
    /// The layout has no patches of ground.
    explicit Twin(std::shared_ptr<const Layout> layout);

    [[nodiscard]] const Layout& layout() const { return *layout_; }
    [[nodiscard]] double unit() const { return unit_; }
    /// In the user's unit, of its finite vertices and their images in the ground.
    [[nodiscard]] double span() const { return span_; }
    /// The user's origin.
    [[nodiscard]] const Vec& origin() const { return origin_; }
    [[nodiscard]] const std::vector<Vertex>& vertices() const { return vertices_; }
    [[nodiscard]] const std::vector<Face>& faces() const { return faces_; }
    [[nodiscard]] const std::vector<Wedge>& wedges() const { return wedges_; }

    /// A point of the user's, exactly.
    [[nodiscard]] Vec scaled(Point point) const;
    /// The same, but kept on its true side of every face. One on a wall goes to the left.
    [[nodiscard]] Spot locate(Point point) const;
    /// On one side of a segment, at the user's distances from its start and to its end.
    [[nodiscard]] Spot beside(std::size_t segment, bool on_left, double from_start,
                              double to_end) const;
    /// A unit vector towards infinity. One along an endless wall, or the ground, goes to its left.
    [[nodiscard]] Vec heading(Direction direction) const;

  private:
    /// The first face of a segment or of a piece of ground, as the user's coordinates have it.
    struct Edge {
        std::size_t face;
        Direction tangent;
        double thickness;
        double wobble;
    };

    std::size_t add_vertex(Point point, bool is_infinite);
    void add_edge(std::size_t start, std::size_t end, std::size_t segment);
    void add_segments();
    void add_ground();
    void aim_endless_faces();
    void add_wedges();
    [[nodiscard]] Spot near_vertex(std::size_t vertex, const Vec& direction, double distance,
                                   const Vec& aside) const;
    [[nodiscard]] Spot on_face(std::size_t index, double from_start, double to_end) const;

    std::shared_ptr<const Layout> layout_;
    Point centre_{};
    double span_ = 0.0;
    double unit_ = 1.0;
    Vec origin_{};
    std::vector<Point> points_;
    std::vector<Vertex> vertices_;
    std::vector<Face> faces_;
    std::vector<Edge> edges_;
    /// For each segment, its first edge. One that is endless both ways has two.
    std::vector<std::size_t> first_edges_;
    /// Those that are endless, the ground's first.
    std::vector<Edge> arms_;
    std::vector<Wedge> wedges_;
};

}  // namespace screenwave::detail::rays
