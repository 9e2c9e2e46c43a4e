include(GNUInstallDirs)

# The program writes its own manual page and completion script.
add_custom_command(OUTPUT sitepath.1.gz sitepath.bash DEPENDS sitepath VERBATIM
                   COMMAND sitepath manual > sitepath.1
                   COMMAND gzip -9nf sitepath.1
                   COMMAND sitepath completion > sitepath.bash)
add_custom_target(manual ALL DEPENDS sitepath.1.gz sitepath.bash)

install(TARGETS sitepath)
install(FILES ${PROJECT_BINARY_DIR}/sitepath.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/sitepath.bash RENAME sitepath
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md TYPE DOC)
install(FILES LICENSE RENAME copyright TYPE DOC)
# The licences of the libraries that are linked in go with the program.
foreach(package libbrotli-dev libcli11-dev libexpat1-dev libfmt-dev libgumbo-dev libicu-dev
                liblz4-dev libre2-dev libtomlplusplus-dev libxxhash-dev libzstd-dev nlohmann-json3-dev
                zlib1g-dev)
  get_filename_component(licence /usr/share/doc/${package}/copyright REALPATH)
  install(FILES ${licence} RENAME ${package} DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences OPTIONAL)
endforeach()
install(DIRECTORY configs docs samples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The sitepath authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION web)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The libraries here are loaded only when needed, so they cannot be read from the program.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, libcurl4, libedit2, libmicrohttpd12, libpq5")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, chromium, graphviz, postgresql, sqlite3")
set(CPACK_PACKAGE_DESCRIPTION "sitepath crawls a site into a labeled link graph in SQLite, and answers
questions that combine link structure with words.")
include(CPack)
