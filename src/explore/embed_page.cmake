# Writes page_files.cpp, which holds every file of the folder PAGE.
file(GLOB names RELATIVE ${PAGE} ${PAGE}/*)
set(rows "")
foreach(name ${names})
  file(READ ${PAGE}/${name} text)
  string(APPEND rows "{\"${name}\", R\"page(${text})page\"},\n")
endforeach()
file(WRITE page_files.cpp "#include \"explore/page_files.h\"
namespace mandelreel::explore {
std::span<const PageFile> pageFiles() {
static constexpr PageFile kFiles[] = {\n${rows}};
return kFiles;
}
}
")
