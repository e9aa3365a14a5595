cmake_minimum_required(VERSION 3.20)
project(tally LANGUAGES CXX)

add_library(tally SHARED tally.cpp)
target_include_directories(tally PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
# The module looks for it in its own folder.
install(TARGETS tally LIBRARY DESTINATION tally)

find_package(bindline CONFIG REQUIRED)
bindline_add_module(_core HEADERS tally.hpp LINK tally PACKAGE tally INSTALL tally)
