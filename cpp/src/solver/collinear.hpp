// A scene that is a screen: thin walls on one line with no ground, each of one material throughout.
#pragma once

#include <memory>
#include <optional>
#include <screenwave/scene.hpp>
#include <string>
#include <vector>

#include "geometry/plan.hpp"
#include "solver/surroundings.hpp"

namespace screenwave::detail {

inline Point in_frame_of(const Geometry& geometry, Point point) {
    return Frame{.origin = geometry.origin(), .axis = geometry.axis()}.to_local(point);
}

/// A point of the screen.
struct Station {
    double along;
    /// The left of the part that s follows is the lower side.
    bool reversed;
};

class Collinear {
  public:
    /// Why the scene is no screen, as in "this scene has ground", or nothing if it is one.
    static std::optional<std::string> objection(const Scene& scene);

    /// There must be no objection.
    explicit Collinear(const Scene& scene);

    [[nodiscard]] const Plan& plan() const { return *plan_; }
    [[nodiscard]] const Geometry& screen() const { return screen_; }
    /// One for each strip, in place of the screen's own. It is empty if they are all the same.
    [[nodiscard]] const std::vector<Material>& materials() const { return materials_; }

    /// In the frame of the screen. Beside a wall, the wall itself decides the side, and a point on
    /// it has the y = 0.0 or -0.0 of its left.
    [[nodiscard]] Point to_local(Point point) const;
    /// A plane wave's direction in that frame. Along an endless wall it comes in on the wall's
    /// left.
    [[nodiscard]] Direction arriving(Direction local) const;
    /// None where s is on no wall.
    [[nodiscard]] std::optional<Station> station_of(double s) const;

  private:
    /// Where a segment lies along the line.
    struct Wall {
        Interval range;
        std::size_t segment;
        bool backwards;
    };

    static Wall wall_of(const Layout& layout, const Geometry& frame, std::size_t segment);
    /// In order along the line.
    static std::vector<Wall> walls_of(const Layout& layout, const Geometry& frame);

    std::shared_ptr<const Plan> plan_;
    Geometry screen_;
    std::vector<Wall> walls_;
    std::vector<Material> materials_;
    double wobble_ = 0.0;
};

}  // namespace screenwave::detail
