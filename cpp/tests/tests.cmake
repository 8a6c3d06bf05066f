# One program for each level. It holds the common tests and that level's own, and is linked with
# the objects, not the library, to reach what the library hides.
add_library(screenwave_common_tests OBJECT ${common_tests})
target_include_directories(screenwave_common_tests PRIVATE tests)
target_link_libraries(screenwave_common_tests PRIVATE screenwave_options)
# The tests' own code is not worth the optimiser's time.
target_compile_options(screenwave_common_tests PRIVATE -O0)
set_target_properties(screenwave_common_tests PROPERTIES ${unity})
set_source_files_properties(${common_tests} ${level_tests} PROPERTIES UNITY_GROUP tests)
set_source_files_properties(tests/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

foreach(level IN LISTS levels)
  add_library(screenwave_${level}_tests OBJECT ${level_tests})
  target_link_libraries(screenwave_${level}_tests PRIVATE screenwave_options screenwave_${level}_options)
  target_include_directories(screenwave_${level}_tests PRIVATE tests)
  target_compile_options(screenwave_${level}_tests PRIVATE -Og)
  set_target_properties(screenwave_${level}_tests PROPERTIES ${unity})
  add_executable(test_${level} $<TARGET_OBJECTS:screenwave_common_tests> ${objects}
                 $<TARGET_OBJECTS:screenwave_${level}_tests>)
  target_link_libraries(test_${level} PRIVATE screenwave_options)

  # A level's tests may not even start on a processor that lacks it.
  screenwave_check_level(${level})
  if(runs_${level})
    add_test(NAME ${level} COMMAND test_${level} --report_level=short)
    set_tests_properties(${level} PROPERTIES ENVIRONMENT SCREENWAVE_ISA=${level})
  endif()
endforeach()

add_executable(example_scene ../examples/embedding/scene.cpp ${objects})
target_link_libraries(example_scene PRIVATE screenwave_options)
set_target_properties(example_scene PROPERTIES CXX_STANDARD 17)
add_test(NAME example_scene COMMAND example_scene)
