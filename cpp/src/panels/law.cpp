#include "panels/law.hpp"

#include <algorithm>
#include <cmath>

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

using Admittance = std::optional<Complex>;

constexpr Complex imaginary_unit(0.0, 1.0);
/// Beyond these, a material differs from its limit by less than rounding, even at a tip.
constexpr double largest_admittance = 1e50;
constexpr double least_admittance = 1e-100;

Face face_of(const Admittance& admittance) { return admittance ? Face::hard : Face::soft; }

void add_face(Law& law, const Admittance& admittance, Mixture field) {
    if (admittance) {
        law.admittances.push_back(*admittance);
        law.losses.push_back({.conductance = admittance->real(), .of = field});
    }
}

Law of_solid(const Admittance& admittance) {
    Law law;
    law.left = law.right = face_of(admittance);
    add_face(law, admittance, law.field);
    if (!admittance) {
        law.has_sigma = law.rings = true;
        law.field = {};
        return law;
    }
    law.has_mu = true;
    law.tie = -imaginary_unit * *admittance;
    law.normal_derivative = {.sigma = 0.0, .mu = law.tie};
    constexpr double strong_reflection = 0.9;
    law.rings = std::abs(1.0 - *admittance) > strong_reflection * std::abs(1.0 + *admittance);
    return law;
}

/// It is a sheet just above the ground, which makes up the difference between the two.
Law of_patch(const Admittance& patch, const Admittance& ground) {
    Law law;
    law.left = law.right = face_of(patch);
    if (ground) {
        law.has_sigma = !patch || std::abs(*patch - *ground) > least_admittance;
        law.a = patch && law.has_sigma ? -imaginary_unit / (*patch - *ground) : 0.0;
        law.field = {.sigma = -law.a, .mu = 0.0};
        law.normal_derivative.sigma += imaginary_unit * *ground * law.a;
    } else if (patch) {
        law.has_mu = true;
        law.c = imaginary_unit * *patch;
        law.normal_derivative = {.sigma = 0.0, .mu = -law.c};
    }
    add_face(law, patch, law.field);
    return law;
}

Law of_sheet(Complex conductance, const std::optional<Complex>& permeability) {
    Law law;
    law.has_sigma = std::abs(conductance) > least_admittance;
    const bool shorted = std::abs(conductance) > largest_admittance;
    if (law.has_sigma && !shorted) {
        law.a = -imaginary_unit / conductance;
        law.admittances.push_back(conductance / 2.0);
        law.losses.push_back({.conductance = conductance.real(), .of = {.sigma = -law.a, .mu = 0}});
    }
    law.has_mu = permeability && std::abs(*permeability) < largest_admittance;
    if (permeability && law.has_mu) {
        law.c = imaginary_unit * *permeability;
        law.admittances.push_back(2.0 * *permeability);
        law.losses.push_back({.conductance = permeability->real(), .of = law.field});
    }
    law.flips = shorted && law.has_mu;
    if (!law.flips) {
        law.left = law.right = shorted ? Face::soft : law.has_mu ? Face::hard : Face::open;
    }
    return law;
}

Law of_wall(const Admittance& left, const Admittance& right) {
    Law law;
    law.left = face_of(left);
    law.right = face_of(right);
    law.has_sigma = true;
    law.has_mu = left || right;
    if (left && right) {
        const Complex sum = *left + *right;
        const Complex difference = *left - *right;
        law.has_sigma = std::abs(sum) > least_admittance;
        law.a = law.has_sigma ? -imaginary_unit / sum : 0.0;
        // Where the two nearly cancel, b and c would be huge without a tie.
        if (2 * std::abs(sum) <= std::abs(difference)) {
            law.tie = -imaginary_unit * difference / 2.0;
            law.c = imaginary_unit * sum / 4.0;
        } else if (law.has_sigma) {
            law.b = difference / (2.0 * sum);
            law.c = imaginary_unit * *left * *right / sum;
        }
    } else if (law.has_mu) {
        law.b = left ? -0.5 : 0.5;
        law.c = imaginary_unit * left.value_or(right.value_or(0.0));
    }
    law.normal_derivative.mu = law.tie;
    add_face(law, left, {.sigma = -law.a, .mu = 0.5 - law.b});
    add_face(law, right, {.sigma = -law.a, .mu = -0.5 - law.b});
    return law;
}

}  // namespace

std::optional<Complex> finite_admittance(const Material& material) {
    const Admittance admittance = material.admittance();
    return admittance && std::abs(*admittance) < largest_admittance ? admittance : std::nullopt;
}

std::optional<Complex> surface_wavenumber(Complex admittance) {
    if (admittance.imag() >= 0.0) {
        return std::nullopt;
    }
    const Complex root = std::sqrt(1.0 - admittance * admittance);
    return Complex(std::abs(root.real()), std::abs(root.imag()));
}

LocalTerms damping_terms(const Law& law, double length) {
    if (!law.has_mu) {
        return {.a = 0.0, .b = 0.5, .c = -imaginary_unit};
    }
    // Inside a small hard solid a constant is nearly an eigenfunction, which needs a firm hold.
    const Complex outer = imaginary_unit * law.tie;
    const double inner = std::abs(outer) < 0.5 ? -1 / std::min(1.0, length) : -1.0;
    const Complex a = -imaginary_unit / (outer + inner);
    return {.a = a, .b = (outer - inner) / (2.0 * (outer + inner)), .c = -outer * inner * a};
}

Law law_of(const detail::Segment& segment, const std::optional<Material>& ground) {
    if (segment.left.is_sheet()) {
        return of_sheet(segment.left.conductance(), segment.left.permeability());
    }
    const Admittance left = finite_admittance(segment.left);
    if (segment.backing == detail::Backing::solid) {
        return of_solid(left);
    }
    if (segment.backing == detail::Backing::ground && ground) {
        return of_patch(left, finite_admittance(*ground));
    }
    return of_wall(left, finite_admittance(segment.right));
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
