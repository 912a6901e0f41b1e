find_package(yaml-cpp REQUIRED)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)
pkg_check_modules(TOML REQUIRED IMPORTED_TARGET tomlplusplus)
mandelreel_library(scene color solid media)
target_link_libraries(scene PRIVATE ${YAML_CPP_LIBRARIES} PkgConfig::MUPARSER PkgConfig::TOML
                                    nlohmann_json::nlohmann_json)
# Large and run once, so not worth the optimiser's time.
set_source_files_properties(schema.cpp reference_page.cpp PROPERTIES COMPILE_OPTIONS -O0)

file(GLOB example_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenes/*.yaml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${example_files})
set(examples "")
foreach(path ${example_files})
  get_filename_component(name ${path} NAME_WLE)
  file(READ ${path} text)
  string(APPEND examples "      {\"${name}\", R\"scene(${text})scene\"},\n")
endforeach()
configure_file(examples.cpp.in examples.cpp @ONLY)
target_sources(scene PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/examples.cpp)
# So that editing a scene does not rebuild the folder.
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/examples.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
