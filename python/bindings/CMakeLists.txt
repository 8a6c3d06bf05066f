execute_process(COMMAND "${Python_EXECUTABLE}" -m pybind11 --cmakedir
                OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(pybind11 3 CONFIG REQUIRED HINTS "${pybind11_hint}")

set(sources module.cpp problem.cpp released.cpp runtime.cpp scene.cpp solution.cpp solver.cpp)
# NO_EXTRAS: link-time optimisation would mix the instruction sets.
pybind11_add_module(_core NO_EXTRAS ${sources})
set_target_properties(_core PROPERTIES UNITY_BUILD ${SCREENWAVE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(_core PRIVATE screenwave_options ${screenwave_objects})
target_compile_definitions(_core PRIVATE SCREENWAVE_VERSION="${PROJECT_VERSION}")
# The bindings do no arithmetic, and compile in half the time this way.
target_compile_options(_core PRIVATE -O1)
add_dependencies(_core screenwave_common)
foreach(level IN LISTS levels)
  add_dependencies(_core screenwave_${level})
endforeach()
if(NOT APPLE)
  set(exports "${CMAKE_CURRENT_BINARY_DIR}/exports.map")
  file(CONFIGURE OUTPUT "${exports}" CONTENT "{ global: PyInit__core; local: *; };\n")
  target_link_options(_core PRIVATE "LINKER:--version-script=${exports}")
endif()
install(TARGETS _core DESTINATION screenwave/_base)
