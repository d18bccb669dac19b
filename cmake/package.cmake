# What `cmake --install` installs, and the Debian package that holds the same.
include(GNUInstallDirs)

install(TARGETS authcheck)
install(FILES share/authcheck.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES share/authcheck.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/authcheck)
install(FILES share/completion/authcheck.bash RENAME authcheck
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES share/completion/authcheck.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md CHANGELOG.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
# The library goes as sources, which every OCaml can build. The specs that prove it name it by a relative path.
install(DIRECTORY authentikit DESTINATION ${CMAKE_INSTALL_DATADIR}/authcheck PATTERN _build EXCLUDE)
install(DIRECTORY docs specs examples authentikit DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN _build EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The authcheck project" CACHE STRING "The Maintainer field of the package")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "prover for authenticated data structures written in OCaml")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Proves Merkle-style provers and verifiers safe, secure and correct for every\ninput, or shows an input on which they are not.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS cvc5)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
