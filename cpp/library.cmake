# The shared library that C++ programs link, and its package config.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

add_library(screenwave SHARED ${objects})
add_library(screenwave::screenwave ALIAS screenwave)
target_link_libraries(screenwave PRIVATE $<BUILD_INTERFACE:screenwave_options>)
target_compile_features(screenwave INTERFACE cxx_std_17)
target_include_directories(screenwave INTERFACE
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(screenwave PROPERTIES LINKER_LANGUAGE CXX
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
if(NOT APPLE)
  set(exports "${CMAKE_CURRENT_BINARY_DIR}/exports.map")
  # Exported templates of the standard library could replace a host's own copies, or be replaced.
  file(CONFIGURE OUTPUT "${exports}" CONTENT "{ global: _ZN10screenwave*; _ZNK10screenwave*; local: *; };\n")
  target_link_options(screenwave PRIVATE "LINKER:--version-script=${exports}")
endif()

set(config_directory ${CMAKE_INSTALL_LIBDIR}/cmake/screenwave)
write_basic_package_version_file(screenwaveConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS screenwave EXPORT screenwave)
install(EXPORT screenwave NAMESPACE screenwave:: FILE screenwaveConfig.cmake
        DESTINATION ${config_directory})
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/screenwaveConfigVersion.cmake" DESTINATION ${config_directory})
install(DIRECTORY ../extern/notices DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/screenwave)
install(DIRECTORY include/screenwave TYPE INCLUDE)
