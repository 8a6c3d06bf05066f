// Streams do the conversions: std::to_chars for doubles is missing before macOS 13.3, and printf
// follows the host's locale.
#include "base/message.hpp"

#include <cmath>
#include <limits>
#include <locale>
#include <sstream>

namespace screenwave::detail {
namespace {

/// It sets neither flag of the notation.
constexpr std::ios::fmtflags shortest_notation = std::ios::dec;

std::string number_text(double value, std::ios::fmtflags notation, int precision) {
    std::ostringstream stream;
    stream.imbue(std::locale::classic());
    stream.setf(notation, std::ios::floatfield);
    stream.precision(precision);
    stream << value;
    return stream.str();
}

bool reads_as(const std::string& text, double value) {
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double read = 0.0;
    stream >> read;
    // An overflow reads as the largest number, and fails. Some libraries fail on a subnormal too.
    return read == value && (!stream.fail() || std::abs(value) < 1.0);
}

}  // namespace

std::string exact_text(double value) {
    if (!std::isfinite(value)) {
        return rough_text(value);
    }
    int decimals = 0;
    std::string scientific = number_text(value, std::ios::scientific, decimals);
    while (decimals + 1 < std::numeric_limits<double>::max_digits10 &&
           !reads_as(scientific, value)) {
        scientific = number_text(value, std::ios::scientific, ++decimals);
    }
    const int exponent = std::stoi(scientific.substr(scientific.find('e') + 1));
    const std::string fixed =
        number_text(value, std::ios::fixed, decimals > exponent ? decimals - exponent : 0);
    return fixed.size() <= scientific.size() ? fixed : scientific;
}

std::string rough_text(double value) { return number_text(value, shortest_notation, 2); }

std::string gigabytes(double bytes) {
    return number_text(bytes / 1e9, shortest_notation, 3) + " GB";
}

}  // namespace screenwave::detail
