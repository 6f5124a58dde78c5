# The settings of CPack, which tools/package runs.

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The cvm developers")
set(CPACK_PACKAGE_VENDOR ${CPACK_PACKAGE_CONTACT})
set(CPACK_PACKAGE_DESCRIPTION "cdcc compiles Cadence, the language of Flow's smart contracts, to bytecode.
cvm runs scripts, transactions and test suites against a local ledger.
libcvm offers the same to other programs through a C API.")
set(CPACK_PACKAGE_FILE_NAME cvm-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded with dlopen, where dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libssl3, libedit2, libcurl4 | libcurl3-gnutls")
# For the hosts of `cvm deps install`.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ca-certificates")
# For linking with the static library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++, libgmp-dev, libsqlite3-dev, libutf8proc-dev, libxxhash-dev")

include(CPack)
