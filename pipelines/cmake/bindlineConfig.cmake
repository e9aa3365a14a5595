# bindline_add_module(<name> HEADERS <header>... [LINK <target>...] [CONFIG <file>] [SPLIT <count>]
#                     [INSTALL <destination>] [ARGS <bindline flag>...])
#
# Adds the pybind11 module <name>. The headers are read with the include folders and definitions that it is compiled
# with, those of the LINK targets included.

include_guard(GLOBAL)
if(CMAKE_VERSION VERSION_LESS 3.20)
  message(FATAL_ERROR "bindline needs CMake 3.20 or later")
endif()
cmake_policy(VERSION 3.20)

find_program(BINDLINE_NODE node REQUIRED)
get_filename_component(_bindline_main "${CMAKE_CURRENT_LIST_DIR}/../../dist/pipelines/cli/main.js" ABSOLUTE)
set(BINDLINE_MAIN "${_bindline_main}" CACHE INTERNAL "The bindline command")

function(bindline_add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "CONFIG;SPLIT;INSTALL" "HEADERS;LINK;ARGS")
  if(ARG_UNPARSED_ARGUMENTS OR NOT (ARG_HEADERS OR ARG_CONFIG))
    message(FATAL_ERROR "usage: bindline_add_module(<name> HEADERS <header>... [LINK <target>...] [CONFIG <file>])")
  endif()
  if(NOT ARG_SPLIT)
    set(ARG_SPLIT 1)
  endif()

  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
  execute_process(COMMAND "${Python_EXECUTABLE}" -c "import pybind11; print(pybind11.get_include())"
                  OUTPUT_VARIABLE pybind11_include OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE failed ERROR_QUIET)
  if(failed)
    message(FATAL_ERROR "${Python_EXECUTABLE} has no pybind11; run: ${Python_EXECUTABLE} -m pip install \"pybind11>=3\"")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${name}_bindline")
  set(sources "${folder}/${name}.cpp")
  foreach(part RANGE 1 ${ARG_SPLIT})
    if(part LESS ARG_SPLIT)
      list(APPEND sources "${folder}/${name}_${part}.cpp")
    endif()
  endforeach()

  Python_add_library(${name} MODULE WITH_SOABI ${sources})
  target_link_libraries(${name} PRIVATE ${ARG_LINK})
  target_compile_features(${name} PRIVATE cxx_std_17)
  target_include_directories(${name} SYSTEM PRIVATE "${pybind11_include}")
  set_target_properties(${name} PROPERTIES VISIBILITY_INLINES_HIDDEN ON BINDLINE_FOLDER "${folder}")

  # A header that is no file here is a name on the include path.
  set(headers "")
  foreach(header IN LISTS ARG_HEADERS)
    get_filename_component(path "${header}" ABSOLUTE)
    if(EXISTS "${path}")
      get_filename_component(holder "${path}" DIRECTORY)
      target_compile_options(${name} PRIVATE "-iquote${holder}")
      set(header "${path}")
    endif()
    list(APPEND headers "${header}")
  endforeach()

  set(flags "")
  if(ARG_CONFIG)
    get_filename_component(config "${ARG_CONFIG}" ABSOLUTE)
    list(APPEND flags --config "${config}")
  endif()
  set(includes "$<TARGET_PROPERTY:${name},INCLUDE_DIRECTORIES>")
  set(definitions "$<TARGET_PROPERTY:${name},COMPILE_DEFINITIONS>")
  # The standard is the project's, or a later one that a linked target asks for.
  set(standard "c++17")
  foreach(year 20 23)
    set(asked "$<IN_LIST:cxx_std_${year},$<TARGET_PROPERTY:${name},COMPILE_FEATURES>>")
    set(standard "$<IF:$<OR:${asked},$<STREQUAL:$<TARGET_PROPERTY:${name},CXX_STANDARD>,${year}>>,c++${year},${standard}>")
  endforeach()

  add_custom_command(
    OUTPUT ${sources} "${folder}/${name}_bindings.hpp"
    COMMAND "${BINDLINE_NODE}" "${BINDLINE_MAIN}" generate ${headers} --module ${name} --target pybind11 --split ${ARG_SPLIT}
            --output "${folder}" --depfile "${folder}.d" --python "${Python_EXECUTABLE}" --std "${standard}" ${flags}
            "$<$<BOOL:${includes}>:-I$<JOIN:${includes},;-I>>" "$<$<BOOL:${definitions}>:-D$<JOIN:${definitions},;-D>>" ${ARG_ARGS}
    DEPENDS "${BINDLINE_MAIN}"
    DEPFILE "${folder}.d"
    COMMENT "Generating the bindings of ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)

  if(DEFINED ARG_INSTALL)
    install(TARGETS ${name} LIBRARY DESTINATION "${ARG_INSTALL}")
    install(DIRECTORY "${folder}/" DESTINATION "${ARG_INSTALL}" FILES_MATCHING PATTERN "*.pyi" PATTERN "bindline" EXCLUDE PATTERN ".bindline" EXCLUDE)
  endif()
endfunction()
