add_executable(machine_limit machine_limit.cpp)
target_include_directories(machine_limit PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(machine_limit PRIVATE core PkgConfig::HWY TBB::tbb)
