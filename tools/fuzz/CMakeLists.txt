# A build of its own, with Clang's libFuzzer and sanitizers; tools/fuzz/run drives it.
cmake_minimum_required(VERSION 3.22)
project(mandelreel_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_BUILD_TYPE Fuzz)
set(MANDELREEL_TESTS OFF CACHE BOOL "")
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fno-sanitize-recover=all
                    -fsanitize=fuzzer-no-link,address,undefined)
# Parsers use no vectors, so one target of Highway will do.
add_compile_definitions(HWY_COMPILE_ONLY_STATIC)
add_subdirectory(../.. mandelreel EXCLUDE_FROM_ALL)
# Linked but not fuzzed, and their kernels take many minutes to instrument.
foreach(library media solid)
  target_compile_options(${library} PRIVATE -O0 -fno-sanitize=all)
endforeach()

foreach(target scene number location palette steps look cache)
  add_executable(fuzz_${target} ${target}.cpp)
  target_include_directories(fuzz_${target} PRIVATE ../../tests)
  target_link_libraries(fuzz_${target} PRIVATE $<IF:$<STREQUAL:${target},palette>,color,timeline>)
  target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer,address,undefined)
endforeach()

# The cache without the rest of its folder, which needs every kernel.
find_package(PkgConfig REQUIRED)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
target_sources(fuzz_cache PRIVATE ../../src/schedule/disk_cache.cpp ../../src/schedule/durable_files.cpp)
target_link_libraries(fuzz_cache PRIVATE PkgConfig::XXHASH)
