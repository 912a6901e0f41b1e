cmake_minimum_required(VERSION 3.22)
project(mandelreel VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "Turns a YAML scene file into a fractal movie")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

option(MANDELREEL_TESTS "Build the tests" ON)
option(MANDELREEL_WERROR "Treat warnings in src/ as errors" OFF)
set(MANDELREEL_LEFT_OUT_SIMD "" CACHE STRING "Highway targets not to build, such as HWY_SSE4|HWY_AVX3")

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

# Fused multiply-adds appear only where the source asks for them, so pixels do not depend on the optimiser.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-pthread)  # some libraries ask for it, and all files must agree with the precompiled headers
add_link_options(LINKER:--as-needed)
# Highway builds AVX-512, AVX2, SSE4 and a portable fallback. Vectors of unknown size cannot be kept in structs.
set(left_out HWY_SSSE3 HWY_AVX3_DL HWY_SVE HWY_SVE2 HWY_SVE_256 HWY_SVE2_128 HWY_RVV ${MANDELREEL_LEFT_OUT_SIMD})
list(JOIN left_out | left_out)
set(MANDELREEL_SIMD_DEFINITION "HWY_DISABLED_TARGETS=(${left_out})")

find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(HWY REQUIRED IMPORTED_TARGET libhwy)

# tools/setup turns on CMAKE_UNITY_BUILD, which compiles each folder as one file and reads the libraries'
# headers once. So two files of a folder must not define the same name, even in an anonymous namespace.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(-Wno-subobject-linkage)  # it takes an included source for a header
endif()

# Highway includes a kernel's file once for each instruction set, so those are compiled alone.
function(mandelreel_isolate_kernels)
  foreach(source ${ARGN})
    file(STRINGS ${source} kernel REGEX "^#include .hwy/foreach_target.h" LIMIT_COUNT 1)
    if(kernel)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                       COMPILE_DEFINITIONS ${MANDELREEL_SIMD_DEFINITION})
    endif()
  endforeach()
endfunction()

# Nearly every file reads these headers, which is a third of a build. ccache does better without.
add_library(common_headers OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/empty.cpp)
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
target_link_libraries(common_headers PRIVATE fmt::fmt)
target_precompile_headers(
  common_headers PRIVATE <algorithm> <array> <atomic> <bit> <chrono> <cmath> <complex> <filesystem> <fstream>
  <functional> <map> <memory> <mutex> <numbers> <numeric> <optional> <set> <span> <string> <variant> <vector>
  <fmt/format.h>)

# mandelreel_library(NAME [dependency...]): the library of the sources in the current folder.
function(mandelreel_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/(main\\.cpp$|node_modules/)")
  mandelreel_isolate_kernels(${sources})
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${name} PUBLIC ${ARGN})
  if(NOT CCACHE)
    target_precompile_headers(${name} REUSE_FROM common_headers)
  endif()
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${MANDELREEL_WERROR}>:-Werror>)
endfunction()

set(MANDELREEL_FOLDERS core formula color media solid scene timeline escape sampling director overlay render schedule explore cli)
foreach(folder ${MANDELREEL_FOLDERS})
  add_subdirectory(src/${folder})
endforeach()

# These run once for a command or a click, so they are not worth all of the optimiser's time.
foreach(folder scene schedule explore cli)
  target_compile_options(${folder} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

include(tools/package/package.cmake)

if(MANDELREEL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
