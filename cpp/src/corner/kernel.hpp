// Sommerfeld's wedge. A unit plane wave that comes from the angle phi raises the spectrum
//
//     K(z, phi) = -(nu / 4 pi) sum over a, b = 1, -1 of
//                     chi^((1 - a)/2) cot(nu (pi + b (z - a phi)) / 2).
//
// Here z = theta + i tau_out, and an arriving wave is a comb of plane waves at phi + i tau_m. Where
// the two are nearly in line, a cotangent has a pole beside the comb, at v_p. Multiplying it by
// 1 - exp(i pi side (v_p - v_m) / step) removes the pole, and changes the integral by no more than
// the rule's own error. Elsewhere the two cotangents of each a are summed in closed form.
#pragma once

#include <array>
#include <vector>

#include "corner/contour.hpp"
#include "rays/beams.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

namespace rays = detail::rays;

/// Of order times tau. Within these no product overflows, and no departure meets a node by
/// clamping.
constexpr double largest_arrival = 300.0;
constexpr double largest_departure = 340.0;

/// What the kernel needs of a wedge.
struct Corner {
    Corner(const rays::Wedge& wedge, double face_reflection);

    double opening;
    double order;
    double reflection;
    /// exp(i pi order)
    Complex half_turn;
};

/// A pack of complex angles at which waves leave a corner.
struct Outgoing : Angles {
    Outgoing(const Corner& corner, Pack theta, const Angles& angles);

    /// exp(i order theta), exp(order tau) and exp(-order tau)
    ComplexPack turn;
    ComplexPack rise;
    ComplexPack fall;
};

/// The plane waves into which a path's wave is resolved where it arrives.
struct Comb {
    /// Its error is about exp(-decay). Throws std::invalid_argument unless it can hold its rule.
    Comb(const Corner& corner, double length, double scale, double decay);

    /// The rule alone, which is quick to make.
    static Rule rule_for(const Corner& corner, double length, double scale, double decay);

    /// False if the path is too short for so sharp a corner.
    static bool can_hold(const Corner& corner, const Rule& rule);

    struct Node {
        /// exp(order tau), and its squared modulus
        Complex rise;
        double norm;
    };

    Rule rule;
    std::vector<Node> nodes;
    std::vector<Complex> weights;
    /// A pole matters only within this offset, and for |Re tau_out| up to the reach.
    double near;
    double reach = 0.0;
};

/// A plane wave at a real angle from an arrival's own. It is an incident wave, or what the rule
/// misses of a pole in the arriving spectrum.
struct Pole {
    double offset;
    /// 2 pi i times the residue.
    Complex strength;
    Complex weight{};
    /// The weight of the correction near a cotangent's own pole.
    Complex alternate{};
    /// exp(i order offset)
    Complex rise{1.0};
};

using OffsetPacks = std::array<Pack, 4>;

inline OffsetPacks broadcast(const rays::Offsets& offsets) {
    return {simd::broadcast(offsets[0]), simd::broadcast(offsets[1]), simd::broadcast(offsets[2]),
            simd::broadcast(offsets[3])};
}

/// The scale that resolves a spectrum at these offsets from an arrival whose own scale is given.
inline double scale_beside(double scale, const rays::Offsets& offsets) {
    const double nearest = std::min(
        {std::abs(offsets[0]), std::abs(offsets[1]), std::abs(offsets[2]), std::abs(offsets[3])});
    return std::max(scale, nearest / 3);
}

/// The angle within a wedge that reflections in its faces make of any other.
inline double folded(double angle, double opening) {
    return std::abs(std::remainder(angle, 2 * opening));
}

/// How many of a = 1, -1 an arrival has.
inline std::size_t images_of(const rays::Arrival& arrival) { return arrival.is_along_face ? 1 : 2; }

/// The two terms of K with one a, between a pack of departures and one arrival.
class Kernel {
  public:
    /// `turn` is exp(i order phi). An incident plane wave has no comb.
    Kernel(const Corner& corner, const Outgoing& out, const OffsetPacks& offsets, Complex turn,
           const Comb* comb, std::size_t image);

    /// Calls visit(n, K) for each amplitude of the comb. One along a face has an even or odd
    /// spectrum, so it keeps only those of its upper half, and each stands for two nodes.
    template <class Visit>
    SCREENWAVE_INLINE void for_each_amplitude(const Comb& comb, bool is_folded,
                                              const Visit& visit) const {
        const std::size_t count = comb.nodes.size();
        const std::size_t half = count / 2;
        const Comb::Node* nodes = comb.nodes.data();
        const double reflection = corner_.reflection;
        const auto each = [&](const auto& entry) __attribute__((always_inline)) {
            for (std::size_t m = is_folded ? half : 0; m < count; ++m) {
                const std::size_t mirror = count - 1 - m;
                if (is_folded) {
                    visit(m - half, entry(nodes[m], nodes[mirror], m) +
                                        reflection * entry(nodes[mirror], nodes[m], mirror));
                } else {
                    visit(m, entry(nodes[a_ > 0 ? m : mirror], nodes[a_ > 0 ? mirror : m], m));
                }
            }
        };
        using Node = const Comb::Node&;
        if (is_split_) {
            each([&](Node ahead, Node behind, std::size_t m) __attribute__((always_inline)) {
                return terms_[0].corrected(behind, m) + terms_[1].corrected(ahead, m);
            });
        } else {
            each([&](Node ahead, Node behind, std::size_t)
                     __attribute__((always_inline)) { return whole(ahead.rise, behind.rise); });
        }
    }

    /// With its weight. `closest` is lowered to the squared angle at which that would be infinite.
    [[nodiscard]] ComplexPack of_pole(const Pole& pole, Pack& closest) const;

  private:
    struct Term {
        [[nodiscard]] SCREENWAVE_INLINE ComplexPack cotangent(const Comb::Node& node) const {
            const ComplexPack gap{pole.re - node.rise.real(), pole.im - node.rise.imag()};
            return simd::reciprocal(norm(gap)) *
                   ComplexPack{2.0 * (node.rise.real() * pole.im - node.rise.imag() * pole.re),
                               pole_norm - node.norm};
        }

        [[nodiscard]] SCREENWAVE_INLINE ComplexPack corrected(const Comb::Node& node,
                                                              std::size_t m) const {
            const ComplexPack value = cotangent(node) * factors[m % 2];
            return has_limit ? select(limit_node == static_cast<double>(m), limit, value) : value;
        }

        Pack offset;
        /// exp(order (i offset - b tau_out)), and its squared modulus
        ComplexPack pole;
        Pack pole_norm;
        /// The kernel's constant times side exp(i pi side v_p / step).
        ComplexPack correction;
        /// That constant with the correction, at even and at odd nodes.
        std::array<ComplexPack, 2> factors;
        /// Where the pole is almost on a node, the value there.
        bool has_limit;
        Pack limit_node;
        ComplexPack limit;
    };

    [[nodiscard]] SCREENWAVE_INLINE ComplexPack whole(Complex ahead, Complex behind) const {
        const ComplexPack sum = multiply_add(
            simd::broadcast(ahead), forwards_,
            multiply_add(simd::broadcast(behind), backwards_, {simd::broadcast(shift_), Pack{}}));
        // The square may overflow where the kernel is nothing.
        return (size_ * simd::reciprocal(simd::min(norm(sum), simd::broadcast(1e300)))) * conj(sum);
    }

    void correct(Term& term, double b, simd::Mask is_near, const Comb& comb) const;

    const Corner& corner_;
    const Outgoing& out_;
    double a_;
    double constant_;
    bool is_split_ = false;
    // The closed form is size / (forwards exp(a order tau) + backwards exp(-a order tau) + shift).
    double size_;
    double shift_;
    ComplexPack forwards_;
    ComplexPack backwards_;
    /// For b = 1 and -1. They are set only if it is split.
    std::array<Term, 2> terms_;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
