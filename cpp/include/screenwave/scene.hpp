// Walls and solids anywhere in the plane. All are plain values.
#pragma once

#include <memory>
#include <optional>
#include <screenwave/problem.hpp>
#include <string>
#include <vector>

namespace screenwave {

class Scene;

namespace detail {
class Plan;
const std::shared_ptr<const Plan>& plan_of(const Scene& scene);
}  // namespace detail

/// The ends of a wall that run on for ever, in the direction and the material of their segment.
enum class Infinite { none, start, end, both };

/// A thin wall or a solid. A list of materials has one for each segment, or one for all.
class SCREENWAVE_API Part {
  public:
    /// Throws std::invalid_argument if there are too few vertices, or if any is not finite.
    static Part wall(std::vector<Point> vertices, Material material,
                     Infinite infinite = Infinite::none);
    /// Left and right are as seen walking from the first vertex. A sheet must be on both.
    static Part wall(std::vector<Point> vertices, std::vector<Material> left,
                     std::vector<Material> right, Infinite infinite = Infinite::none);

    /// The vertices may run either way round, and the last may repeat the first. Throws
    /// std::invalid_argument as wall() does, if it crosses itself, or if a material is a sheet.
    static Part polygon(std::vector<Point> vertices, Material material);
    static Part polygon(std::vector<Point> vertices, std::vector<Material> materials);

    [[nodiscard]] bool is_solid() const { return solid_; }
    [[nodiscard]] Infinite infinite() const { return infinite_; }
    /// As given, but that those of a solid always end with the first again.
    [[nodiscard]] const std::vector<Point>& vertices() const { return vertices_; }
    /// One for each segment. For a solid, both are those of its outside.
    [[nodiscard]] const std::vector<Material>& left() const { return left_; }
    [[nodiscard]] const std::vector<Material>& right() const { return right_; }

  private:
    Part() = default;

    bool solid_ = false;
    Infinite infinite_ = Infinite::none;
    std::vector<Point> vertices_;
    std::vector<Material> left_;
    std::vector<Material> right_;
};

/// Parts that may touch, cross, overlap and branch. Solids merge, and what lies inside a solid or
/// under the ground is gone. Where parts lie on each other the later gives the material, but a thin
/// wall always lines a solid's face or the ground. Points closer than 2^-46 of the largest
/// coordinate are one.
class SCREENWAVE_API Scene {
  public:
    /// With ground, which must be opaque, the fluid is y > 0, and there need be no parts.
    explicit Scene(std::vector<Part> parts, std::optional<Material> ground = std::nullopt);

    /// The strips of a finite screen. A solution takes s as the screen does.
    static Scene of_screen(const Geometry& screen);

    [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
    [[nodiscard]] const std::optional<Material>& ground() const { return ground_; }
    /// False inside a solid and under the ground. Their surfaces belong to the fluid.
    [[nodiscard]] bool is_fluid(Point point) const;
    /// Messages for the user about what is gone and was probably meant to stay: a lining just
    /// behind its face, or a part that is wholly under the ground.
    [[nodiscard]] const std::vector<std::string>& doubts() const;

  private:
    friend const std::shared_ptr<const detail::Plan>& detail::plan_of(const Scene& scene);
    Scene() = default;

    std::vector<Part> parts_;
    std::optional<Material> ground_;
    std::shared_ptr<const detail::Plan> plan_;
};

}  // namespace screenwave
