svsignal_library(assembler)
target_link_libraries(svsignal_assembler
    PUBLIC svsignal::signal $<BUILD_INTERFACE:Boost::headers>
    PRIVATE svsignal::spoa TBB::tbb)
