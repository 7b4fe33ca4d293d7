# What `cmake --install` installs, and the Debian package that CPack makes of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# These are promised to users, so think twice before adding one. None may include a header that is not listed.
set(public_headers
    callers/caller.hpp
    callers/junction.hpp
    callers/variant.hpp
    callers/window.hpp
    libsignal/error.hpp
    libsignal/extraction/alignment.hpp
    libsignal/extraction/track_definition.hpp
    libsignal/genome/contigs.hpp
    libsignal/genome/coordinates.hpp
    libsignal/genome/reference.hpp
    libsignal/observer.hpp
    libsignal/store/records.hpp
    libsignal/store/sample.hpp
    libsignal/store/store.hpp
    libsignal/track/region_set.hpp
    libsignal/track/track.hpp
    predictors/predictor.hpp
    tools/program.hpp)
foreach(header IN LISTS public_headers)
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/svsignal/${folder})
endforeach()

install(TARGETS svsignal)
install(TARGETS ${libraries} EXPORT targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/svsignal)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/svsignal)
write_basic_package_version_file(svsignal-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT targets NAMESPACE svsignal:: DESTINATION ${package_folder})
install(FILES tools/cmake/dependencies.cmake tools/cmake/svsignal-config.cmake
              ${PROJECT_BINARY_DIR}/svsignal-config-version.cmake
        DESTINATION ${package_folder})

install(DIRECTORY tools/example tools/workflow DESTINATION ${CMAKE_INSTALL_DATADIR}/svsignal USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE PATTERN .* EXCLUDE)
install(DIRECTORY ${PROJECT_BINARY_DIR}/manuals/man1 TYPE MAN)
install(FILES ${PROJECT_BINARY_DIR}/manuals/bash/svsignal
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The svsignal project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "structural variant caller for short reads, long reads and assemblies")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Reads each alignment file once into a small signal store, and computes
tracks, calls, genotypes and pictures from stores alone.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# Depends comes from the libraries that the executable loads. The workflow and the CMake package need the suggestions.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS bcftools samtools snakemake cmake g++ pkg-config libbigwig-dev
       libdeflate-dev libedlib-dev libfmt-dev libhts-dev libminimap2-dev libspoa-dev libtbb-dev libzstd-dev zlib1g-dev)
include(CPack)
