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

# minimap2 has each alignment kernel for SSE2 and for SSE4.1, and a function that picks one for the processor. In Debian
# 12's archive all three share a name, so the linker takes the first, which older processors and the default models of
# some hypervisors cannot run. This links a copy in which the kernels have the names that the picker calls.
function(svsignal_mend_minimap2)
    execute_process(COMMAND ${CMAKE_NM} -A ${MINIMAP2_LIBRARY} OUTPUT_VARIABLE symbols ERROR_QUIET)
    if(NOT symbols MATCHES "_sse41\\.o:[0-9a-f]+ T ksw_extz2_sse\n")
        return()
    endif()
    set(folder ${CMAKE_BINARY_DIR}/minimap2)
    set(in_folder WORKING_DIRECTORY ${folder} COMMAND_ERROR_IS_FATAL ANY)
    file(MAKE_DIRECTORY ${folder})
    file(COPY_FILE ${MINIMAP2_LIBRARY} ${folder}/draft.a)
    foreach(kernel extd2 exts2 extz2)
        foreach(level sse2 sse41)
            set(object ksw2_${kernel}_${level}.o)
            execute_process(COMMAND ${CMAKE_AR} x draft.a ${object} ${in_folder})
            execute_process(COMMAND ${CMAKE_OBJCOPY} --redefine-sym ksw_${kernel}_sse=ksw_${kernel}_${level} ${object}
                            ${in_folder})
            execute_process(COMMAND ${CMAKE_AR} rsD draft.a ${object} ${in_folder})
        endforeach()
    endforeach()
    file(COPY_FILE ${folder}/draft.a ${folder}/libminimap2.a ONLY_IF_DIFFERENT)
    set_target_properties(svsignal::minimap2 PROPERTIES IMPORTED_LOCATION ${folder}/libminimap2.a)
endfunction()

svsignal_import(BigWig)
svsignal_import(edlib)
svsignal_import(minimap2 ZLIB::ZLIB Threads::Threads)
svsignal_import(spoa)
svsignal_mend_minimap2()
