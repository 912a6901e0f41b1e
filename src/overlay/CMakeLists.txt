pkg_check_modules(TEXT REQUIRED IMPORTED_TARGET freetype2 raqm fribidi fontconfig)
mandelreel_library(overlay timeline escape)
target_link_libraries(overlay PRIVATE PkgConfig::TEXT)
