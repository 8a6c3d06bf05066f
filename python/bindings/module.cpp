// screenwave._base._core: the C++ library as it is, on flat arrays. The typed package wraps it.
#include "bindings.hpp"

PYBIND11_MODULE(_core, module) {
    bindings::bind_problem(module);
    bindings::bind_scene(module);
    bindings::bind_solver(module);
    bindings::bind_solution(module);
    bindings::bind_runtime(module);
}
