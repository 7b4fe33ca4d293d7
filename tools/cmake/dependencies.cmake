# The libraries that svsignal's own link to. The build reads this file, and so does the installed CMake package.
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(htslib REQUIRED IMPORTED_TARGET htslib>=1.13)
pkg_check_modules(libdeflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)

# Makes the target svsignal::NAME for a library that describes itself to neither CMake nor pkg-config. Any further
# arguments are what it needs in turn.
function(svsignal_import name)
    if(TARGET svsignal::${name})
        return()
    endif()
    string(TOUPPER ${name}_LIBRARY file)
    find_library(${file} ${name} REQUIRED)
    add_library(svsignal::${name} UNKNOWN IMPORTED)
    set_target_properties(svsignal::${name} PROPERTIES IMPORTED_LOCATION ${${file}} INTERFACE_LINK_LIBRARIES "${ARGN}")
endfunction()

svsignal_import(BigWig)
svsignal_import(edlib)
svsignal_import(minimap2 ZLIB::ZLIB Threads::Threads)
svsignal_import(spoa)
