find_package(CLI11 REQUIRED)
mandelreel_library(cli explore CLI11::CLI11)
# Large and run once, so not worth the optimiser's time.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

add_executable(mandelreel main.cpp)
target_link_libraries(mandelreel PRIVATE cli)
