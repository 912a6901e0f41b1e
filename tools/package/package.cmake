# What `cmake --install` installs, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)
set(data_dir ${CMAKE_INSTALL_DATADIR}/mandelreel)

install(TARGETS mandelreel)
install(TARGETS http_module DESTINATION ${MANDELREEL_MODULE_DIR})
install(DIRECTORY scenes DESTINATION ${data_dir} PATTERN *.mp4 EXCLUDE PATTERN *.work EXCLUDE)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES docs/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

# install_printed(FILE argument...): installs what the program prints, which therefore cannot go stale.
function(install_printed file)
  get_filename_component(folder ${file} DIRECTORY)
  get_filename_component(name ${file} NAME)
  if(name MATCHES "\\.gz$")
    set(filter "COMMAND gzip -9n")
  endif()
  list(JOIN ARGN " " arguments)
  set(printed ${PROJECT_BINARY_DIR}/printed.tmp)
  install(CODE "execute_process(COMMAND \"$<TARGET_FILE:mandelreel>\" ${arguments} ${filter}
                                OUTPUT_FILE \"${printed}\" COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${printed} DESTINATION ${folder} RENAME ${name})
  install(CODE "file(REMOVE \"${printed}\")")
endfunction()

install_printed(${data_dir}/scene.schema.json schema)
install_printed(${CMAKE_INSTALL_MANDIR}/man1/mandelreel.1.gz manual)
install_printed(${CMAKE_INSTALL_DATADIR}/bash-completion/completions/mandelreel completion bash)
install_printed(${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d/mandelreel.fish completion fish)
# Debian's zsh reads a packaged function from the one folder, and every zsh a local one from the other.
set(zsh_dir ${CMAKE_INSTALL_DATADIR}/zsh)
install_printed(${zsh_dir}/site-functions/_mandelreel completion zsh)
install_printed(${zsh_dir}/vendor-completions/_mandelreel completion zsh)

# dpkg-shlibdeps finds the libraries that are linked. It cannot see libav, EGL, CodeMirror and the font, which are
# opened at run time.
set(opened fonts-dejavu-core libjs-codemirror libegl1 libegl-mesa0 libgl1-mesa-dri)
foreach(library libavcodec libavfilter libavformat libavutil libswresample libswscale)
  string(REGEX MATCH "^[0-9]+" major "${LIBAV_${library}_VERSION}")
  list(APPEND opened ${library}${major})
endforeach()
list(JOIN opened ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS xdg-utils)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "www-browser, slurm-client")
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_PACKAGE_CONTACT "The Mandelreel project")
set(CPACK_PACKAGE_DESCRIPTION
    "Mandelreel renders zooms to any depth into the Mandelbrot set and its
relatives, moving Julia sets, and flights round the Mandelbulb. Its explorer,
a local web page, finds places and sets keyframes.")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
                                                WORLD_READ WORLD_EXECUTE)
include(CPack)
