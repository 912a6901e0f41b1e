find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

add_compile_definitions(${MANDELREEL_SIMD_DEFINITION})

# One test program for each folder of src/. Those of the front ends also run the built binary.
foreach(folder ${MANDELREEL_FOLDERS})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  set(program ${folder}_test)
  mandelreel_isolate_kernels(${sources})
  add_executable(${program} ${sources})
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_include_directories(${program} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_options(${program} PRIVATE -O0)
  target_compile_definitions(${program} PRIVATE MANDELREEL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${program} PRIVATE ${folder} GTest::gmock_main rapidcheck nlohmann_json::nlohmann_json)
  if(folder MATCHES "^(explore|cli)$")
    add_dependencies(${program} mandelreel)
    target_compile_definitions(${program} PRIVATE MANDELREEL_BINARY="$<TARGET_FILE:mandelreel>")
  endif()
  add_test(NAME ${folder} COMMAND ${program} --gtest_brief=1)
  set_tests_properties(${folder} PROPERTIES TIMEOUT 900 ENVIRONMENT "RC_PARAMS=seed=1")
endforeach()

foreach(part journey keeping studio)
  add_test(NAME browser_${part} COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/explore/browser/${part}.test.js)
  set_tests_properties(browser_${part} PROPERTIES LABELS browser TIMEOUT 900
                                                  ENVIRONMENT MANDELREEL=$<TARGET_FILE:mandelreel>)
endforeach()
add_test(NAME package COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/package/package_test.py ${PROJECT_BINARY_DIR})
set_tests_properties(package PROPERTIES LABELS package TIMEOUT 900)

# tools/fuzz has a build of its own. This target only tells tools/lint how its files are compiled.
file(GLOB fuzz_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tools/fuzz/*.cpp)
add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL ${fuzz_sources})
set_target_properties(fuzz_sources PROPERTIES UNITY_BUILD OFF)
target_include_directories(fuzz_sources PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(fuzz_sources PRIVATE timeline color)

add_test(NAME slurm COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/slurm/cluster_test.sh $<TARGET_FILE:mandelreel>)
set_tests_properties(slurm PROPERTIES LABELS slurm TIMEOUT 600)

# No test touches the user's cache.
get_property(all_tests DIRECTORY PROPERTY TESTS)
set_property(TEST ${all_tests} APPEND PROPERTY ENVIRONMENT XDG_CACHE_HOME=$<TARGET_FILE:mandelreel>-test-cache)
