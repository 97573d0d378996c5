# What `cmake --install` installs, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)

# As Debian policy asks: at the highest level, and with no name or time inside.
function(whyrel_compress source name)
  configure_file("${source}" "${name}" @ONLY)
  execute_process(COMMAND gzip -9nkf "${PROJECT_BINARY_DIR}/${name}" COMMAND_ERROR_IS_FATAL ANY)
endfunction()
whyrel_compress(packaging/whyrel.1.in whyrel.1)
whyrel_compress(packaging/changelog changelog)

# The package's maintainer is whoever signs the changelog's latest entry.
file(READ packaging/changelog changelog)
if(NOT changelog MATCHES "^whyrel \\(${PROJECT_VERSION}\\)")
  message(FATAL_ERROR "packaging/changelog must start with an entry for version ${PROJECT_VERSION}")
endif()
string(REGEX MATCH "\n -- ([^\n]+>)  " signature "${changelog}")
set(CPACK_PACKAGE_CONTACT "${CMAKE_MATCH_1}")

install(TARGETS whyrel)
install(FILES "${PROJECT_BINARY_DIR}/whyrel.1.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/completion.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME whyrel)
install(FILES README.md LICENSE packaging/copyright "${PROJECT_BINARY_DIR}/changelog.gz" TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY benchmarks/ DESTINATION "${CMAKE_INSTALL_DOCDIR}/examples" PATTERN baseline.json EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS bash-completion)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "It proves equivalence, noninterference and refinement of programs in the\nWhyRel language, with Z3 and cvc5.")
include(CPack)
