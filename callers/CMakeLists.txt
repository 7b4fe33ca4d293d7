svsignal_library(callers)
target_link_libraries(svsignal_callers
    PUBLIC svsignal::signal svsignal::predictors svsignal::assembler
    PRIVATE TBB::tbb)
