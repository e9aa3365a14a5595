# Builds from sources that were generated once and committed, and so needs neither Node nor clang. They come from:
#     bindline generate geometry.hpp -o generated
cmake_minimum_required(VERSION 3.20)
project(geometry LANGUAGES CXX)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -c "import pybind11; print(pybind11.get_include())"
                OUTPUT_VARIABLE pybind11_include OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)

file(GLOB sources generated/*.cpp)
Python_add_library(geometry MODULE WITH_SOABI ${sources})
target_compile_features(geometry PRIVATE cxx_std_17)
target_include_directories(geometry PRIVATE .)
target_include_directories(geometry SYSTEM PRIVATE "${pybind11_include}")
