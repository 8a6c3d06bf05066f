// Walls and solids anywhere in the plane, and what they are made of. All are plain values.
//
// n points into the fluid, [.] is the left side of a wall minus its right, and a bar is the mean of
// the two. Values are for the time factor exp(-i omega t).
#pragma once

#include <memory>
#include <optional>
#include <screenwave/problem.hpp>
#include <string>
#include <vector>

namespace screenwave {

namespace detail {
struct Layout;
class Plan;
}  // namespace detail

/// A boundary condition at one frequency. One that would create energy throws
/// std::invalid_argument.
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

    /// The finite strips of a screen, made of any material instead of its own boundary. A solution
    /// takes s as the screen does.
    static Scene of_screen(const Geometry& screen, const Material& material);

    [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
    [[nodiscard]] const std::optional<Material>& ground() const { return ground_; }
    /// False inside a solid and under the ground. Their surfaces belong to the fluid.
    [[nodiscard]] bool is_fluid(Point point) const;
    /// Messages for the user about what is gone and was probably meant to stay: a lining just
    /// behind its face, or a part that is wholly under the ground.
    [[nodiscard]] const std::vector<std::string>& doubts() const;

    /// Private to the library.
    [[nodiscard]] const std::shared_ptr<const detail::Layout>& layout() const;
    [[nodiscard]] const std::shared_ptr<const detail::Plan>& plan() const { return plan_; }

  private:
    Scene() = default;

    std::vector<Part> parts_;
    std::optional<Material> ground_;
    std::shared_ptr<const detail::Plan> plan_;
};

}  // namespace screenwave
