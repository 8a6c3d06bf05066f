# Finds the headers of Eigen and Boost. Each comes from the first of:
#   1. a copy in extern/eigen or extern/boost;
#   2. the packages that pyproject.toml pins, if the Python in use has them;
#   3. the system, which includes CMAKE_PREFIX_PATH.
# Setting SCREENWAVE_EIGEN_DIR or SCREENWAVE_BOOST_DIR to an include directory overrides all three.

set(python_paths "")
if(SCREENWAVE_PYTHON)
  find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
endif()
if(Python_EXECUTABLE)
  execute_process(COMMAND "${Python_EXECUTABLE}" -c "import sys; print(*filter(None, sys.path), sep=';')"
                  OUTPUT_VARIABLE python_paths OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()

function(screenwave_find_headers name variable header package_path advice)
  # pip builds in a new environment each time, so a remembered directory may be gone.
  if(${variable} AND NOT EXISTS "${${variable}}/${header}")
    unset(${variable} CACHE)
  endif()
  list(TRANSFORM python_paths APPEND "/${package_path}" OUTPUT_VARIABLE packaged)
  find_path(${variable} "${header}" PATHS "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${name}" ${packaged}
            NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
  find_path(${variable} "${header}" PATH_SUFFIXES eigen3)
  if(NOT ${variable})
    message(FATAL_ERROR "screenwave needs ${advice}. Install them, unpack a release into "
                        "extern/${name}, or set ${variable} to the directory that holds ${header}.")
  endif()
  message(STATUS "screenwave takes ${name} from ${${variable}}")
endfunction()

screenwave_find_headers(eigen SCREENWAVE_EIGEN_DIR Eigen/Core cmeel.prefix/include/eigen3
                        "the headers of Eigen 3.4 or 5")
screenwave_find_headers(boost SCREENWAVE_BOOST_DIR boost/math/special_functions/bessel.hpp
                        boost_headers/include "the headers of Boost 1.74 or later")
