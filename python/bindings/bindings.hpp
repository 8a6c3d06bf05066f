// What the files of the bindings share. Each binds one subject.
#pragma once

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <optional>
#include <screenwave/screenwave.hpp>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace bindings {

namespace py = pybind11;
namespace sw = screenwave;

template <class Value>
using Array = py::array_t<Value, py::array::c_style>;

void bind_problem(py::module_& module);
void bind_scene(py::module_& module);
void bind_solver(py::module_& module);
void bind_solution(py::module_& module);
void bind_runtime(py::module_& module);

/// pybind11 converts only variants that can be default-constructed, and a Wave cannot.
sw::Superposition to_wave(py::handle wave);
sw::AnyMethod to_method(py::handle method);

inline std::optional<std::string> text(const std::optional<sw::Shortfall>& shortfall) {
    return shortfall ? std::optional(shortfall->message) : std::nullopt;
}

template <class... Rest>
std::size_t common_size(const Array<double>& first, const Rest&... rest) {
    if (((rest.size() != first.size()) || ...)) {
        throw std::invalid_argument("arrays must have the same size");
    }
    return static_cast<std::size_t>(first.size());
}

/// An array that owns the vector's memory.
inline Array<sw::Complex> to_array(std::vector<sw::Complex> values) {
    auto owned = std::make_unique<std::vector<sw::Complex>>(std::move(values));
    const py::capsule owner(
        owned.get(), [](void* held) { delete static_cast<std::vector<sw::Complex>*>(held); });
    const auto& held = *owned.release();
    return Array<sw::Complex>(static_cast<py::ssize_t>(held.size()), held.data(), owner);
}

}  // namespace bindings
