#include "solver/settings.hpp"

#include <cmath>

#include "base/limits.hpp"
#include "base/message.hpp"
#include "solver/shortfalls.hpp"

namespace screenwave {
namespace {

using detail::refuse;
namespace limits = detail::limits;

void check_settings(const Galerkin& method) {
    if (method.degree < 0 || method.degree > limits::galerkin_degree) {
        refuse("degree must be from 0 to ", limits::galerkin_degree, ", not ", method.degree,
               method.degree < 0 ? "" : "; for more digits use EdgeWaves");
    }
    if (method.layers && (*method.layers < 1 || *method.layers > limits::galerkin_layers)) {
        refuse("layers must be from 1 to ", limits::galerkin_layers, ", not ", *method.layers);
    }
    if (!(method.grading > 0.0) || method.grading >= 1.0) {
        refuse("grading must lie strictly between 0 and 1, not ", method.grading);
    }
    if (!(method.alpha >= 0.0) || method.alpha > 1.0) {
        refuse("alpha must be from 0 to 1, not ", method.alpha);
    }
}

std::optional<double> tol_of(const AnyMethod& method) {
    if (const auto* edge_waves = method.get_if<EdgeWaves>()) {
        return edge_waves->tol;
    }
    if (const auto* corner_waves = method.get_if<CornerWaves>()) {
        return corner_waves->tol;
    }
    if (const auto* panels = method.get_if<Panels>()) {
        return panels->tol;
    }
    const auto* automatic = method.get_if<Automatic>();
    return automatic != nullptr ? automatic->tol : std::nullopt;
}

}  // namespace

std::string AnyMethod::name() const {
    if (get_if<Method>() != nullptr) {
        return get_if<Galerkin>() != nullptr ? "Galerkin" : "EdgeWaves";
    }
    if (get_if<CornerWaves>() != nullptr) {
        return "CornerWaves";
    }
    return get_if<Panels>() != nullptr ? "Panels" : "Automatic";
}

void AnyMethod::validate() const {
    if (const auto* galerkin = get_if<Galerkin>()) {
        check_settings(*galerkin);
    }
    if (const auto tol = tol_of(*this); tol && (!(*tol > 0.0) || *tol >= 1.0)) {
        refuse("tol must lie strictly between 0 and 1, not ", *tol);
    }
}

void validate(const Method& method) { AnyMethod(method).validate(); }

namespace detail {

void check_wavenumber(double k) {
    if (!(k > 0.0) || !std::isfinite(k)) {
        refuse("k must be positive and finite, not ", k);
    }
}

void refuse_length(double k, const char* what, const std::string& start, const std::string& end) {
    refuse("k = ", k, " is too small for the ", what, " from ", start, " to ", end,
           ": k times a length must be at least ", limits::smallest_phase,
           "; check the units, or leave that ", what, " out");
}

double tolerance(const AnyMethod& method) { return tol_of(method).value_or(notable_rounding); }

const Method& as_method(const AnyMethod& method) {
    const auto* held = method.get_if<Method>();
    if (held == nullptr) {
        refuse("method() gives EdgeWaves or Galerkin, and the method here is ", method.name(),
               "; use method_name()");
    }
    return *held;
}

}  // namespace detail
}  // namespace screenwave
