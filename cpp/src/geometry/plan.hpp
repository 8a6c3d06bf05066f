// A scene's layout, and the way to it from the user's points and distances s.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/layout.hpp"
#include "base/parallel.hpp"
#include "geometry/box_tree.hpp"

namespace screenwave::detail {

namespace rays {
class Network;
}

/// A point of a segment.
struct Place {
    std::size_t segment;
    double from_start;
    double to_end;
    /// The part that s follows runs against the segment.
    bool reversed;
};

class Plan {
  public:
    /// `given_ranges` has s at the ends of every segment of every part, in increasing order.
    Plan(std::span<const Part> given, std::span<const Interval> given_ranges,
         const std::optional<Material>& ground);

    [[nodiscard]] const std::shared_ptr<const Layout>& layout() const { return layout_; }
    [[nodiscard]] double snap() const { return snap_; }
    [[nodiscard]] const std::vector<std::string>& doubts() const { return doubts_; }
    /// Room for its rays, which no wavenumber changes, as traced with ever more patience.
    using Networks = std::array<Lazy<std::shared_ptr<const rays::Network>>, 4>;
    [[nodiscard]] const Networks& networks() const { return networks_; }

    [[nodiscard]] bool is_fluid(Point point) const;
    [[nodiscard]] bool has_face_within(Point point, double reach) const;
    /// One that the point is a vertex of, or within thickness() of. A patch of ground comes last.
    [[nodiscard]] std::optional<std::size_t> segment_at(Point point) const;
    /// None beyond finite ends, or on a piece that is gone. Where two pieces meet it is on the
    /// later.
    [[nodiscard]] std::optional<Place> place_of(double s) const;

  private:
    /// A range of s that lies along one segment.
    struct Stretch {
        Interval s;
        /// Its distances are those that are left of the segment at each end.
        Place margins;
    };

    [[nodiscard]] bool lies_on(std::size_t segment, Point point) const;

    std::shared_ptr<const Layout> layout_;
    double snap_;
    std::vector<Stretch> stretches_;
    std::vector<Chord> chords_;
    BoxTree segment_tree_;
    /// The segments that are faces of solids.
    std::vector<std::size_t> faces_;
    BoxTree face_tree_;
    std::vector<std::size_t> endless_;
    /// Whether s runs on for ever, below the first stretch and above the last.
    bool open_below_ = false;
    bool open_above_ = false;
    std::vector<std::string> doubts_;
    Networks networks_;
};

inline const std::shared_ptr<const Layout>& layout_of(const Scene& scene) {
    return plan_of(scene)->layout();
}

}  // namespace screenwave::detail
