#include "core/message.hpp"

#include <array>
#include <charconv>

namespace screenwave::detail {
namespace {

template <class... Format>
std::string number_text(double value, Format... format) {
    std::array<char, 32> text{};
    return {text.data(),
            std::to_chars(text.data(), text.data() + text.size(), value, format...).ptr};
}

}  // namespace

std::string exact_text(double value) { return number_text(value); }

std::string rough_text(double value) { return number_text(value, std::chars_format::general, 2); }

}  // namespace screenwave::detail
