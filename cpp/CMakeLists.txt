include(sources.cmake)

add_library(screenwave_options INTERFACE)
target_include_directories(screenwave_options INTERFACE include src)
target_include_directories(screenwave_options SYSTEM INTERFACE
                           "${SCREENWAVE_EIGEN_DIR}" "${SCREENWAVE_BOOST_DIR}")
target_compile_definitions(screenwave_options INTERFACE
                           BOOST_MATH_STANDALONE EIGEN_DONT_PARALLELIZE EIGEN_MPL2_ONLY)
# A host project's -ffast-math must not reach this code, which relies on the order of its sums, on
# signed zeros and on infinities. Nor should a host with no build type get an unoptimised solver.
target_compile_options(screenwave_options INTERFACE
                       -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${SCREENWAVE_WERROR}>:-Werror>
                       $<$<CONFIG:>:-O3 -DNDEBUG> -fno-fast-math -fno-math-errno
                       -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang|IntelLLVM")
  # Clang warns when a host's flags are overridden like that, under a name that varies by version.
  target_compile_options(screenwave_options INTERFACE
                         -Wno-unknown-warning-option -Wno-overriding-option -Wno-overriding-t-option)
endif()
target_link_libraries(screenwave_options INTERFACE Threads::Threads)
if(SCREENWAVE_SANITIZE)
  target_compile_options(screenwave_options INTERFACE
                         -fsanitize=${SCREENWAVE_SANITIZE} -fno-sanitize-recover=all)
  target_link_options(screenwave_options INTERFACE -fsanitize=${SCREENWAVE_SANITIZE})
endif()

foreach(source IN LISTS common_sources level_sources)
  cmake_path(GET source PARENT_PATH directory)
  cmake_path(GET directory FILENAME group)
  set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
endforeach()
set(unity UNITY_BUILD ${SCREENWAVE_UNITY} UNITY_BUILD_MODE GROUP)

add_library(screenwave_common OBJECT ${common_sources})
target_link_libraries(screenwave_common PRIVATE screenwave_options)
set_target_properties(screenwave_common PROPERTIES ${unity})
target_compile_definitions(screenwave_common PRIVATE SCREENWAVE_VERSION="${PROJECT_VERSION}"
                           "SCREENWAVE_COMPILER=\"${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}\"")

# Each level has a namespace of its own, and so has its Eigen. Templates of the standard library
# are still shared, and the linker keeps the first copy that it meets. So the objects are always
# linked lowest level first, into a shared object: no code then calls a copy from a level above it.
set(generic_flags "")
# Clang warns that a pair of AVX2 packs is passed differently under AVX-512. None crosses levels.
set(avx2_flags -mavx2 -mfma -Wno-psabi)
set(avx512_flags -mavx2 -mfma -mavx512f -mavx512dq -mavx512vl)
set(objects $<TARGET_OBJECTS:screenwave_common>)
foreach(level IN LISTS levels)
  add_library(screenwave_${level}_options INTERFACE)
  target_compile_definitions(screenwave_${level}_options INTERFACE
                             SCREENWAVE_ISA=${level} SCREENWAVE_ISA_NAME="${level}" Eigen=Eigen_${level})
  target_compile_options(screenwave_${level}_options INTERFACE ${${level}_flags} -ffp-contract=fast)

  add_library(screenwave_${level} OBJECT ${level_sources})
  target_link_libraries(screenwave_${level} PRIVATE screenwave_options screenwave_${level}_options)
  set_target_properties(screenwave_${level} PROPERTIES ${unity})
  # Only this file knows the levels, so a build that adds one compiles little else again.
  set_property(SOURCE src/solver/dispatch.cpp APPEND PROPERTY COMPILE_DEFINITIONS SCREENWAVE_HAS_${level})
  list(APPEND objects $<TARGET_OBJECTS:screenwave_${level}>)
endforeach()
set(screenwave_objects ${objects} PARENT_SCOPE)

if(NOT SKBUILD)
  include(library.cmake)
endif()
if(SCREENWAVE_TESTS)
  include(tests/tests.cmake)
endif()
