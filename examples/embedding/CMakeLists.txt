# A separate project that uses screenwave beside its own Eigen.
#
#   cmake -S examples/embedding -B build/example -DCMAKE_PREFIX_PATH=<where screenwave is installed>
#
# With -DSCREENWAVE_SOURCE=<a checkout> it builds the library as a subdirectory instead.
cmake_minimum_required(VERSION 3.20)
project(embedding LANGUAGES CXX)

if(SCREENWAVE_SOURCE)
  add_subdirectory("${SCREENWAVE_SOURCE}" screenwave)
else()
  find_package(screenwave 1.1 REQUIRED)
endif()
find_path(EIGEN_DIR Eigen/LU PATH_SUFFIXES eigen3 HINTS "${SCREENWAVE_EIGEN_DIR}" REQUIRED)

add_executable(embedding main.cpp)
target_link_libraries(embedding PRIVATE screenwave::screenwave)
target_include_directories(embedding SYSTEM PRIVATE "${EIGEN_DIR}")

# On purpose unlike the library's own: another standard, alignment and storage order.
set_target_properties(embedding PROPERTIES CXX_STANDARD 17)
target_compile_options(embedding PRIVATE -O1 -Wall -Wextra -fno-fast-math)
target_compile_definitions(embedding PRIVATE EIGEN_MAX_ALIGN_BYTES=0 EIGEN_DEFAULT_TO_ROW_MAJOR)

add_executable(scene scene.cpp)
target_link_libraries(scene PRIVATE screenwave::screenwave)
target_compile_options(scene PRIVATE -Wall -Wextra -fno-fast-math)
