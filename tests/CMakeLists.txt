find_package(GTest)
if(NOT GTest_FOUND)
    message(STATUS "GoogleTest is not installed, so the tests are left out")
    return()
endif()

# Test code gains nothing from optimisation, and compiles three times as fast without it.
add_compile_options(-O0)
if(SVSIGNAL_SANITIZE)
    add_compile_definitions(SVSIGNAL_SANITIZED)
endif()

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${sources})
target_link_libraries(test_support PUBLIC svsignal_tools GTest::gmock GTest::gtest nlohmann_json::nlohmann_json)
set_source_files_properties(support/program.cpp PROPERTIES COMPILE_DEFINITIONS
    "SVSIGNAL_PROGRAM=\"${PROJECT_BINARY_DIR}/svsignal\";SVSIGNAL_SOURCE=\"${PROJECT_SOURCE_DIR}\"")

# One executable a folder: tests/libsignal gives test_libsignal.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
foreach(source IN LISTS sources)
    string(REGEX REPLACE "/.*" "" folder ${source})
    if(NOT TARGET test_${folder})
        add_executable(test_${folder})
        target_link_libraries(test_${folder} PRIVATE test_support GTest::gtest_main)
        add_dependencies(test_${folder} svsignal)
        list(APPEND folders ${folder})
    endif()
    target_sources(test_${folder} PRIVATE ${source})
endforeach()

add_library(fuzz_targets STATIC fuzz/store_targets.cpp fuzz/targets.cpp fuzz/text_targets.cpp)
target_link_libraries(fuzz_targets PUBLIC test_support)
target_link_libraries(test_fuzz PRIVATE fuzz_targets)
if(SVSIGNAL_FUZZ)
    add_executable(fuzzer fuzz/fuzzer.cpp)
    target_link_libraries(fuzzer PRIVATE fuzz_targets -fsanitize=fuzzer)
endif()

foreach(folder IN LISTS folders)
    if(NOT folder STREQUAL end_to_end)
        add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1)
    endif()
endforeach()
# These take longer than all others together, so they run in shards that start first.
foreach(shard RANGE 3)
    add_test(NAME end_to_end_${shard} COMMAND test_end_to_end --gtest_brief=1)
    set_tests_properties(end_to_end_${shard} PROPERTIES
        COST 1000 ENVIRONMENT "GTEST_TOTAL_SHARDS=4;GTEST_SHARD_INDEX=${shard}")
endforeach()

if(SVSIGNAL_SANITIZE)
    target_sources(svsignal PRIVATE leaks_on_failure.cpp)
    list(TRANSFORM folders PREPEND test_ OUTPUT_VARIABLE programs)
    svsignal_precompile(tests gmock/gmock.h "-O0;-DGTEST_HAS_PTHREAD=1" "test_support;fuzz_targets;${programs}")
else()
    add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_install ${PROJECT_BINARY_DIR})
    set_tests_properties(install PROPERTIES COST 1000 ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER}")
endif()
