// The settings of any method, and the wavenumber.
#pragma once

#include <screenwave/any_method.hpp>
#include <string>

namespace screenwave::detail {

void check_wavenumber(double k);

/// For a length that is below limits::smallest_phase / k.
[[noreturn]] void refuse_length(double k, const char* what, const std::string& start,
                                const std::string& end);

/// The error that users have asked for. The Galerkin method is asked for none, and gives the
/// rounding that is worth reporting.
double tolerance(const AnyMethod& method);

/// Throws unless it is an alternative of Method.
const Method& as_method(const AnyMethod& method);

}  // namespace screenwave::detail
