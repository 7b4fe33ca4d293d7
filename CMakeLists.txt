cmake_minimum_required(VERSION 3.22)
project(svsignal VERSION 1.0.0 LANGUAGES C CXX)

option(SVSIGNAL_TESTS "Build the tests, where GoogleTest is installed" ON)
option(SVSIGNAL_WERROR "Treat compiler warnings as errors" OFF)
option(SVSIGNAL_SANITIZE "Build under AddressSanitizer and UBSan; see tests/sanitize" OFF)
option(SVSIGNAL_FUZZ "With SVSIGNAL_SANITIZE, also build the fuzzer; see tests/fuzz/run" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

if(SVSIGNAL_SANITIZE)
    include(tools/cmake/sanitizers.cmake)
endif()

# Designated initialisers leave fields at their defaults on purpose.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion -Wno-missing-field-initializers
                    $<$<BOOL:${SVSIGNAL_WERROR}>:-Werror>)

include(tools/cmake/dependencies.cmake)
# These have only headers, and no installed header includes them. Link them as $<BUILD_INTERFACE:...>.
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)

# Makes every source below the current folder, but for any that follow the name, into the library svsignal::NAME.
function(svsignal_library name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
    list(REMOVE_ITEM sources ${ARGN} "")
    add_library(svsignal_${name} STATIC ${sources})
    add_library(svsignal::${name} ALIAS svsignal_${name})
    set_target_properties(svsignal_${name} PROPERTIES EXPORT_NAME ${name})
    target_include_directories(svsignal_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
    target_compile_features(svsignal_${name} PUBLIC cxx_std_20)
endfunction()

add_subdirectory(libsignal)
add_subdirectory(assembler)
add_subdirectory(predictors)
add_subdirectory(callers)
add_subdirectory(benchmark)
add_subdirectory(tools)

set(libraries svsignal_signal svsignal_assembler svsignal_predictors svsignal_callers svsignal_benchmark svsignal_tools)
if(SVSIGNAL_SANITIZE)
    svsignal_precompile(product fmt/format.h -O1 "${libraries}")
else()
    include(tools/cmake/install.cmake)
endif()
if(SVSIGNAL_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
