pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)
include(GNUInstallDirs)

# cpp-httplib brings OpenSSL and Brotli, whose loading would slow the start of every command. So it is linked
# into a module that only `explore` opens.
add_library(http_module MODULE http/main.cpp)
target_include_directories(http_module PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(http_module PRIVATE PkgConfig::HTTPLIB)
target_compile_options(http_module PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${MANDELREEL_WERROR}>:-Werror>)
set_target_properties(http_module PROPERTIES PREFIX "" OUTPUT_NAME mandelreel-http
                                             LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# A fixed step from the program, so that an installed tree can be moved.
set(MANDELREEL_MODULE_DIR lib/mandelreel CACHE INTERNAL "")
file(RELATIVE_PATH way_to_module ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_PREFIX}/${MANDELREEL_MODULE_DIR})

file(GLOB page CONFIGURE_DEPENDS page/*)
add_custom_command(
  OUTPUT page_files.cpp
  COMMAND ${CMAKE_COMMAND} -DPAGE=${CMAKE_CURRENT_SOURCE_DIR}/page -P ${CMAKE_CURRENT_SOURCE_DIR}/embed_page.cmake
  DEPENDS ${page} embed_page.cmake)

mandelreel_library(explore schedule ${CMAKE_DL_LIBS})
target_sources(explore PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page_files.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/page_files.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(http.cpp PROPERTIES COMPILE_DEFINITIONS MANDELREEL_WAY_TO_MODULE="${way_to_module}")
set(MANDELREEL_CODEMIRROR /usr/share/javascript/codemirror CACHE PATH "CodeMirror 5, which the explorer serves")
set_source_files_properties(site.cpp PROPERTIES COMPILE_DEFINITIONS MANDELREEL_CODEMIRROR="${MANDELREEL_CODEMIRROR}")
add_dependencies(explore http_module)
