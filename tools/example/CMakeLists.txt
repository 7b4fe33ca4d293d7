# A project of its own: copy this folder anywhere, and build it against an installed svsignal.
cmake_minimum_required(VERSION 3.22)
project(holes LANGUAGES CXX)

find_package(svsignal 1.0 REQUIRED)

add_executable(holes holes.cpp)
target_link_libraries(holes PRIVATE svsignal::tools)
