svsignal_library(signal)
target_link_libraries(svsignal_signal
    PUBLIC fmt::fmt PkgConfig::htslib
    PRIVATE svsignal::BigWig $<BUILD_INTERFACE:Boost::headers> svsignal::edlib svsignal::minimap2 PkgConfig::libdeflate
            PkgConfig::zstd TBB::tbb Threads::Threads ZLIB::ZLIB)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS SVSIGNAL_VERSION="${PROJECT_VERSION}")

# Only the parsers tell the fuzzer what they cover. All else is as in the sanitized build, and comes from its ccache.
if(SVSIGNAL_FUZZ)
    file(GLOB parsers bed/*.cpp formats/*.cpp genetics/*.cpp genome/contigs.cpp io/line_reader.cpp store/*.cpp vcf/*.cpp)
    set_source_files_properties(${parsers} PROPERTIES
        COMPILE_OPTIONS -fsanitize-coverage=inline-8bit-counters,pc-table,trace-cmp)
endif()
