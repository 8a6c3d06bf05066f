// Building the text of errors and shortfalls.
#pragma once

#include <stdexcept>
#include <string>
#include <type_traits>

namespace screenwave::detail {

/// The shortest text that reads back as the same number, whatever the locale.
std::string exact_text(double value);
/// Two significant digits.
std::string rough_text(double value);
/// Three significant digits, and the unit.
std::string gigabytes(double bytes);

template <class Part>
std::string part_text(const Part& part) {
    if constexpr (std::is_floating_point_v<Part>) {
        return exact_text(part);
    } else if constexpr (std::is_integral_v<Part>) {
        return std::to_string(part);
    } else {
        return std::string(part);
    }
}

/// Joins strings and numbers.
template <class... Parts>
std::string message(const Parts&... parts) {
    std::string text;
    ((text += part_text(parts)), ...);
    return text;
}

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
    throw std::invalid_argument(message(parts...));
}

}  // namespace screenwave::detail
