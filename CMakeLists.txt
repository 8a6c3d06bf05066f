cmake_minimum_required(VERSION 3.20...4.1)
project(screenwave VERSION 1.1.0 LANGUAGES CXX)

if(WIN32)
  message(FATAL_ERROR "screenwave does not run on Windows itself: use WSL")
endif()

option(SCREENWAVE_PYTHON "Build the Python extension module" OFF)
option(SCREENWAVE_TESTS "Build the C++ tests" OFF)
option(SCREENWAVE_UNITY "Compile each directory as one file, which is three times as quick" ON)
option(SCREENWAVE_WERROR "Treat compiler warnings as errors" OFF)
set(SCREENWAVE_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")

set(SCREENWAVE_LEVELS all CACHE STRING
    "Instruction sets to build the methods for: all, native, or some of generic, avx2 and avx512")

if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  message(FATAL_ERROR "screenwave uses the vector extensions of GCC and Clang, and needs one of them")
endif()
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(cpp/levels.cmake)
find_package(Threads REQUIRED)
include(extern/headers.cmake)

if(SCREENWAVE_TESTS)
  enable_testing()
endif()
add_subdirectory(cpp)
if(SCREENWAVE_PYTHON)
  add_subdirectory(python/bindings)
endif()
