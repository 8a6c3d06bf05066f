// Threads, memory, progress, and what this build is.
#include "base/parallel.hpp"
#include "base/resources.hpp"
#include "bindings.hpp"
#include "released.hpp"

namespace bindings {
namespace {

constexpr const char* out_of_memory =
    "out of memory; use fewer intervals, points or angles, or a looser tol";

/// It is a ValueError too, like every other limit, and a RuntimeError, like any failed case of a
/// sweep that is not a ValueError. Programs catch it by each of the three.
void bind_memory(py::module_& module) {
    static py::handle error;
    const py::tuple bases =
        py::make_tuple(py::handle(PyExc_MemoryError), py::handle(PyExc_ValueError),
                       py::handle(PyExc_RuntimeError));
    error = py::exception<sw::detail::NotEnoughMemory>(module, "NotEnoughMemory", bases).release();
    // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const sw::detail::NotEnoughMemory& refusal) {
            py::set_error(error, refusal.what());
        } catch (const std::bad_alloc&) {
            py::set_error(error, out_of_memory);
        }
    });
    module.attr("OUT_OF_MEMORY") = out_of_memory;
    module.def("available_memory", &sw::detail::available_memory);
    module.def("require_memory", &sw::detail::require_memory);
}

}  // namespace

void bind_runtime(py::module_& module) {
    bind_memory(module);
    module.def("set_threads", &sw::set_threads);
    module.def("get_threads", &sw::get_threads);
    module.def("work_alone", &sw::detail::work_alone);
    module.def("build_info", [] {
        using py::literals::operator""_a;
        const sw::BuildInfo info = sw::build_info();
        return py::dict(
            "version"_a = info.version, "instruction_set"_a = info.instruction_set,
            "available_instruction_sets"_a = info.available_instruction_sets,
            "threads"_a = sw::get_threads(), "compiler"_a = info.compiler, "eigen"_a = info.eigen,
            "boost"_a = info.boost,
            "pybind11"_a = PYBIND11_TOSTRING(PYBIND11_VERSION_MAJOR) "." PYBIND11_TOSTRING(
                PYBIND11_VERSION_MINOR) "." PYBIND11_TOSTRING(PYBIND11_VERSION_MICRO));
    });
    module.attr("VERSION") = SCREENWAVE_VERSION;
    module.def("set_main_thread", &set_main_thread);
    module.def("set_progress", &set_progress);
}

}  // namespace bindings
