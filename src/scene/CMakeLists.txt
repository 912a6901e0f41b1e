find_package(yaml-cpp REQUIRED)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)
pkg_check_modules(TOML REQUIRED IMPORTED_TARGET tomlplusplus)
mandelreel_library(scene color solid media)
target_link_libraries(scene PRIVATE ${YAML_CPP_LIBRARIES} PkgConfig::MUPARSER PkgConfig::TOML
                                    nlohmann_json::nlohmann_json)


# Sets `rows` to the name and the text of each YAML file in `folder`, as C++.
function(embed_yaml rows folder)
  file(GLOB paths CONFIGURE_DEPENDS ${folder}/*.yaml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
  set(code "")
  foreach(path ${paths})
    get_filename_component(name ${path} NAME_WLE)
    file(READ ${path} text)
    string(APPEND code "      {\"${name}\", R\"yaml(${text})yaml\"},\n")
  endforeach()
  set(${rows} "${code}" PARENT_SCOPE)
endfunction()

embed_yaml(examples ${PROJECT_SOURCE_DIR}/scenes)
embed_yaml(looks ${CMAKE_CURRENT_SOURCE_DIR}/looks)
configure_file(examples.cpp.in examples.cpp @ONLY)
target_sources(scene PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/examples.cpp)
# So that editing a scene does not rebuild the folder.
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/examples.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
