# The build under AddressSanitizer and UBSan, which tests/sanitize runs the tests on. It is a second build of
# everything, so it is made as cheap as it can be, and nothing in it names the checkout, so that ccache serves any.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang" OR NOT CMAKE_GENERATOR STREQUAL "Ninja")
    message(FATAL_ERROR "SVSIGNAL_SANITIZE needs Clang and Ninja; tests/sanitize sets both")
endif()

# UBSan's checks inside the system's headers take a third of the compile time. The standard library's own assertions
# take their place, and AddressSanitizer still watches that code.
file(CONFIGURE OUTPUT unchecked.txt CONTENT "[undefined]\nsrc:/usr/*\n")
set(sanitizer_flags -fsanitize=address,undefined -fsanitize-blacklist=unchecked.txt -fno-sanitize-recover=all
                    -D_GLIBCXX_ASSERTIONS -gline-tables-only -fdebug-compilation-dir=. -fno-omit-frame-pointer)
set(CMAKE_CXX_FLAGS_RELEASE -O1)
# Clang 19 warns of what std::stable_sort itself uses in libstdc++ 12.
add_compile_options(${sanitizer_flags} -Wno-deprecated-declarations)
add_link_options(-fsanitize=address,undefined -fuse-ld=lld)
if(CCACHE)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_DEPEND=1
                                    CCACHE_NOHASHDIR=1 CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
endif()

# Precompiles `header`, after the most used standard ones, for `targets` and their `flags`. CMake's own way would put
# the build folder's path into the result, and so into ccache's key for every source.
function(svsignal_precompile name header flags targets)
    find_file(${name}_header ${header} REQUIRED)
    set(includes algorithm array cmath filesystem functional map memory mutex numeric optional ranges set span string
                 unordered_map vector fmt/core.h)
    list(TRANSFORM includes PREPEND --include=)
    set(result ${PROJECT_BINARY_DIR}/${name}.pch)
    add_custom_command(OUTPUT ${result} DEPFILE ${result}.d WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
        COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 ${flags} ${sanitizer_flags} -DFMT_SHARED -w
                -fpch-instantiate-templates -Xclang -fno-pch-timestamp -MD -MF ${result}.d ${includes}
                -x c++-header ${${name}_header} -o ${result})
    add_custom_target(precompile_${name} DEPENDS ${result})
    foreach(target IN LISTS targets)
        add_dependencies(${target} precompile_${name})
        target_compile_options(${target} PRIVATE -include-pch ${name}.pch)
    endforeach()
endfunction()
