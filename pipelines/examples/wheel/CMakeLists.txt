cmake_minimum_required(VERSION 3.20)
project(tally LANGUAGES CXX)

add_library(tally_core STATIC tally.cpp)
target_include_directories(tally_core PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(tally_core PROPERTIES POSITION_INDEPENDENT_CODE ON)

execute_process(COMMAND bindline cmake-dir OUTPUT_VARIABLE bindline_DIR OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(bindline CONFIG REQUIRED)
bindline_add_module(tally HEADERS tally.hpp LINK tally_core INSTALL .)
