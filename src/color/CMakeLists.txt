pkg_check_modules(GLES REQUIRED egl glesv2)
mandelreel_library(color formula PkgConfig::HWY ${CMAKE_DL_LIBS})
# Only their headers: shader/gl.cpp opens the library when it is first needed.
target_include_directories(color SYSTEM PRIVATE ${GLES_INCLUDE_DIRS})
