find_package(yaml-cpp REQUIRED)
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)
pkg_check_modules(TOML REQUIRED IMPORTED_TARGET tomlplusplus)
mandelreel_library(scene core)
target_link_libraries(scene PRIVATE ${YAML_CPP_LIBRARIES} PkgConfig::MUPARSER PkgConfig::TOML
                                    nlohmann_json::nlohmann_json)
