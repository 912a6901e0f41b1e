pkg_check_modules(LIBAV REQUIRED libavformat>=59.27 libavcodec libavfilter libavutil libswresample libswscale)
pkg_check_modules(DEFLATE REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(OPENEXR REQUIRED IMPORTED_TARGET OpenEXR)
mandelreel_library(media core PkgConfig::HWY PkgConfig::DEFLATE PkgConfig::OPENEXR ${CMAKE_DL_LIBS})
# Only libav's headers: libav.cpp opens its libraries when they are first needed.
target_include_directories(media SYSTEM PRIVATE ${LIBAV_INCLUDE_DIRS})
