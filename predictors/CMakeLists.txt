svsignal_library(predictors)
target_link_libraries(svsignal_predictors PUBLIC svsignal::signal)
