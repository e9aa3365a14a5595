# What `find_package(bindline)` finds in a Python environment.
include("${CMAKE_CURRENT_LIST_DIR}/../js/pipelines/cmake/bindlineConfig.cmake")
