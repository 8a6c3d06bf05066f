#include <cmath>
#include <screenwave/scene.hpp>

#include "base/message.hpp"

namespace screenwave {
namespace {

/// Throws unless the value is finite and absorbs energy or keeps it.
Complex passive(const char* name, Complex value) {
    const auto text = [&] {
        return detail::message(value.real(), std::signbit(value.imag()) ? " - " : " + ",
                               std::abs(value.imag()), "i");
    };
    if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
        detail::refuse("the ", name, " must be finite, not ", text());
    }
    constexpr double rounding = 1e-14;
    if (value.real() < -std::abs(rounding * value)) {
        detail::refuse("the ", name, " ", text(), " has a negative real part, so the material ",
                       "would create energy. Two causes are common: data for the time factor ",
                       "e^{+jwt}, which must be conjugated, and a reflection R and transmission T ",
                       "given without their phases");
    }
    return {value.real() > 0.0 ? value.real() : 0.0, value.imag() + 0.0};
}

}  // namespace

Material::Material(Boundary boundary) {
    if (boundary == Boundary::hard) {
        admittance_ = 0.0;
    }
}

Material Material::impedance(Complex admittance) {
    Material material(Boundary::soft);
    material.admittance_ = passive("admittance", admittance);
    return material;
}

Material Material::sheet(Complex conductance, std::optional<Complex> permeability) {
    Material material(Boundary::soft);
    material.sheet_ = true;
    material.conductance_ = passive("conductance", conductance);
    if (permeability) {
        material.permeability_ = passive("permeability", *permeability);
    }
    return material;
}

std::optional<Boundary> Material::perfect() const {
    if (sheet_ || (admittance_ && *admittance_ != 0.0)) {
        return std::nullopt;
    }
    return admittance_ ? Boundary::hard : Boundary::soft;
}

}  // namespace screenwave
