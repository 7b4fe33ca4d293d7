# The report's style, script and markup are files of their own, and go into the program as strings.
file(READ report/page.css page_style)
file(READ report/page.js page_script)
file(READ report/explorer.html explorer_markup)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/page.css report/page.js report/explorer.html)
configure_file(report/embedded.cpp.in embedded.cpp @ONLY)

# Everything but main(), so that the tests and other programs can link it.
svsignal_library(tools main.cpp cli/resource_guard.cpp example/holes.cpp)
target_sources(svsignal_tools PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_link_libraries(svsignal_tools
    PUBLIC
        svsignal::assembler
        svsignal::benchmark
        svsignal::predictors
        svsignal::callers
        svsignal::signal
    PRIVATE "$<BUILD_INTERFACE:Boost::headers;CLI11::CLI11;Eigen3::Eigen;nlohmann_json::nlohmann_json>"
            PkgConfig::libdeflate TBB::tbb)

add_executable(svsignal main.cpp)
target_link_libraries(svsignal PRIVATE svsignal_tools)
# Sanitizers bring their own allocator and their own pthread_create.
if(NOT SVSIGNAL_SANITIZE AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    target_sources(svsignal PRIVATE cli/resource_guard.cpp)
    target_link_libraries(svsignal PRIVATE ${CMAKE_DL_LIBS})
    # Assembly makes many small allocations, and this allocator takes a fifth off `call`.
    if(TARGET TBB::tbbmalloc_proxy)
        target_link_libraries(svsignal PRIVATE TBB::tbbmalloc_proxy)
    endif()
endif()

set(manuals ${PROJECT_BINARY_DIR}/manuals)
add_custom_command(TARGET svsignal POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${manuals}
    COMMAND svsignal --write-manuals ${manuals}
    VERBATIM)
