# bindline_add_module(<name> HEADERS <header>... [LINK <target>...] [IMPORTS <module>...] [CONFIG <file>] [SPLIT <count>]
#                     [INSTALL <destination>] [PACKAGE <name>] [KEEP_UNDEFINED] [NANOBIND [STABLE_ABI]] [PLAIN]
#                     [ARGS <bindline flag>...])
#
# Adds the Python module <name>. Only the generator knows a target's real command lines. So a twin of the module, with
# an empty source in place of the bindings, is built first through a launcher that notes them.
#
# A project's modules share one static library of the runtime, which is compiled with the flags of the first. A module
# whose flags would give another runtime compiles its own, inside its first source. So does each where there is no `ar`.
# A PLAIN module has no runtime.

include_guard(GLOBAL)
if(CMAKE_VERSION VERSION_LESS 3.20)
  message(FATAL_ERROR "bindline needs CMake 3.20 or later")
endif()
cmake_policy(VERSION 3.20)
include("${CMAKE_CURRENT_LIST_DIR}/platform.cmake")

# The Python package lies beside a Node of its own.
find_program(BINDLINE_NODE node HINTS "${CMAKE_CURRENT_LIST_DIR}/../../../../${BINDLINE_NODE_FOLDER}" REQUIRED)
get_filename_component(_bindline_dist "${CMAKE_CURRENT_LIST_DIR}/../../dist/pipelines" ABSOLUTE)
set(BINDLINE_MAIN "${_bindline_dist}/cli/main.js" CACHE INTERNAL "The bindline command")
set(BINDLINE_BUILD_ID "${_bindline_dist}/../build-id" CACHE INTERNAL "What changes with bindline's version")
set(BINDLINE_DRIVER "${_bindline_dist}/cmake-driver/main.js" CACHE INTERNAL "What CMake runs bindline through")

# The project's own pybind11 if it has one, and else the Python's.
function(_bindline_use_pybind11 name)
  if(TARGET pybind11::headers)
    target_link_libraries(${name} PRIVATE pybind11::headers)
    return()
  endif()
  get_target_property(python ${name} BINDLINE_PYTHON)
  execute_process(COMMAND "${python}" -c "import pybind11; print(pybind11.get_include())"
                  OUTPUT_VARIABLE include OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE failed ERROR_QUIET)
  if(NOT failed)
    target_include_directories(${name} SYSTEM PRIVATE "${include}")
  endif()
endfunction()

# The same for nanobind, which has a source of its own.
function(_bindline_use_nanobind name)
  get_target_property(python ${name} BINDLINE_PYTHON)
  set(root "${NB_DIR}")
  if(NOT root)
    execute_process(COMMAND "${python}" -c "import nanobind; print(nanobind.__path__[0])"
                    OUTPUT_VARIABLE root OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE failed ERROR_QUIET)
    if(failed)
      message(FATAL_ERROR "${python} has no nanobind; run: ${python} -m pip install nanobind")
    endif()
  endif()
  target_include_directories(${name} SYSTEM PRIVATE "${root}/include" "${root}/ext/robin_map/include")
  get_target_property(runtime ${name} BINDLINE_OWN_RUNTIME)
  get_target_property(plain ${name} BINDLINE_PLAIN)
  set(source "${root}/src/nb_combined.cpp")
  set_source_files_properties("${source}" PROPERTIES COMPILE_OPTIONS "-fno-strict-aliasing;-fvisibility=hidden;-w")
  if(runtime)
    target_sources(${runtime} PRIVATE "${source}")
  elseif(NOT CMAKE_AR OR plain)
    target_sources(${name} PRIVATE "${source}")
    set_property(TARGET ${name} APPEND PROPERTY BINDLINE_SOURCES "${source}")
  endif()
endfunction()

# Adds the static library <runtime>, which takes its flags from the module <name>.
function(_bindline_add_runtime runtime library name)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${runtime}")
  execute_process(COMMAND "${BINDLINE_NODE}" "${BINDLINE_DRIVER}" write-runtime "${folder}" ${library}
                  OUTPUT_VARIABLE sources COMMAND_ERROR_IS_FATAL ANY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${BINDLINE_BUILD_ID}")
  add_library(${runtime} STATIC EXCLUDE_FROM_ALL ${sources})
  set_source_files_properties(${sources} PROPERTIES LANGUAGE CXX COMPILE_OPTIONS "-w;-ffunction-sections;-fdata-sections")
  set_target_properties(${runtime} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON UNITY_BUILD OFF
                        CXX_CLANG_TIDY "" BINDLINE_FOLDER "${folder}" BINDLINE_FIRST_MODULE ${name})
  set_property(TARGET ${name} PROPERTY BINDLINE_OWN_RUNTIME ${runtime})
endfunction()

function(_bindline_copy_flags name other)
  foreach(property COMPILE_DEFINITIONS COMPILE_FEATURES COMPILE_FLAGS COMPILE_OPTIONS CXX_EXTENSIONS CXX_STANDARD DEFINE_SYMBOL
                   INCLUDE_DIRECTORIES LINK_DIRECTORIES LINK_FLAGS LINK_LIBRARIES LINK_OPTIONS PRECOMPILE_HEADERS SYSTEM_INCLUDE_DIRECTORIES)
    get_property(value TARGET ${name} PROPERTY ${property})
    if(NOT "${value}" STREQUAL "")
      set_property(TARGET ${other} PROPERTY ${property} "${value}")
    endif()
  endforeach()
endfunction()

# Runs at the end of the project, so that it sees all that is set later.
function(_bindline_mirror name)
  _bindline_copy_flags(${name} ${name}_flags)
  get_target_property(runtime ${name} BINDLINE_OWN_RUNTIME)
  if(runtime)
    _bindline_copy_flags(${name} ${runtime})
  endif()
  # Sources that the project adds to the module may define what the headers declare.
  get_target_property(folder ${name} BINDLINE_FOLDER)
  get_target_property(sources ${name} SOURCES)
  get_target_property(generated ${name} BINDLINE_SOURCES)
  list(REMOVE_ITEM sources ${generated})
  set_property(TARGET ${name}_flags PROPERTY SOURCES "${folder}_flags/empty.cpp" ${sources})
endfunction()

# A type checker reads an editable package where its sources are. These are the places where scikit-build-core looks.
function(_bindline_install_into_sources name package)
  get_target_property(folder ${name} BINDLINE_FOLDER)
  string(REPLACE "." "/" path ${package})
  foreach(root src python .)
    set(sources "${CMAKE_SOURCE_DIR}/${root}/${path}")
    if(EXISTS "${sources}/__init__.py")
      _bindline_install_stubs("${folder}" "${sources}")
      install(FILES "${folder}_flags/py.typed" DESTINATION "${sources}")
      return()
    endif()
  endforeach()
endfunction()

function(_bindline_install_stubs folder destination)
  install(DIRECTORY "${folder}/" DESTINATION "${destination}" FILES_MATCHING PATTERN "*.pyi" PATTERN "bindline" EXCLUDE PATTERN "bindline-nanobind" EXCLUDE PATTERN ".bindline" EXCLUDE)
endfunction()

function(_bindline_install name destination)
  get_target_property(folder ${name} BINDLINE_FOLDER)
  get_property(rpath TARGET ${name} PROPERTY INSTALL_RPATH)
  if(NOT rpath)
    _bindline_look_beside(${name})
  endif()
  install(TARGETS ${name} LIBRARY DESTINATION "${destination}")
  _bindline_install_stubs("${folder}" "${destination}")
  # A type checker reads the stubs of an installed module only from NAME-stubs, or in a package that has py.typed.
  get_target_property(package ${name} BINDLINE_PACKAGE)
  if(NOT package)
    install(DIRECTORY "${folder}_flags/${name}-stubs" DESTINATION "${destination}")
  endif()
  if(package AND SKBUILD_STATE STREQUAL "editable")
    _bindline_install_into_sources(${name} ${package})
  endif()
  if(package OR NOT destination STREQUAL ".")
    file(TOUCH "${folder}_flags/py.typed")
    install(FILES "${folder}_flags/py.typed" DESTINATION "${destination}")
  endif()
endfunction()

function(bindline_add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "KEEP_UNDEFINED;NANOBIND;PLAIN;STABLE_ABI" "CONFIG;SPLIT;INSTALL;PACKAGE" "HEADERS;LINK;IMPORTS;ARGS")
  if(ARG_UNPARSED_ARGUMENTS OR NOT (ARG_HEADERS OR ARG_CONFIG))
    message(FATAL_ERROR "usage: bindline_add_module(<name> HEADERS <header>... [LINK <target>...] [CONFIG <file>])")
  endif()
  if(NOT ARG_SPLIT)
    set(ARG_SPLIT 1)
  endif()
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${name}_bindline")
  set(notes "${folder}_flags")
  set(sources "${folder}/${name}.cpp")
  foreach(part RANGE 1 ${ARG_SPLIT})
    if(part LESS ARG_SPLIT)
      list(APPEND sources "${folder}/${name}_${part}.cpp")
    endif()
  endforeach()

  Python_add_library(${name} MODULE WITH_SOABI ${sources})
  set(library pybind11)
  if(ARG_NANOBIND)
    set(library nanobind)
  endif()
  if(ARG_STABLE_ABI)
    if(NOT ARG_NANOBIND OR Python_VERSION VERSION_LESS 3.12)
      message(FATAL_ERROR "STABLE_ABI needs NANOBIND, and Python 3.12 or later")
    endif()
    target_compile_definitions(${name} PRIVATE Py_LIMITED_API=0x030C0000)
    _bindline_use_stable_suffix(${name})
  endif()
  target_link_libraries(${name} PRIVATE ${ARG_LINK})
  target_compile_features(${name} PRIVATE cxx_std_17)
  set_target_properties(${name} PROPERTIES VISIBILITY_INLINES_HIDDEN ON BINDLINE_FOLDER "${folder}" BINDLINE_SOURCES "${sources}"
                        BINDLINE_PYTHON "${Python_EXECUTABLE}" BINDLINE_PACKAGE "${ARG_PACKAGE}" BINDLINE_PLAIN ${ARG_PLAIN}
                        DEFINE_SYMBOL ${name}_EXPORTS)

  set(runtime bindline_runtime_${library})
  if(ARG_STABLE_ABI)
    string(APPEND runtime _stable)
  endif()
  set(is_this_module "$<STREQUAL:$<TARGET_PROPERTY:NAME>,${name}>")
  set(runtime_folder none)
  set(first ${name})
  if(CMAKE_AR AND NOT ARG_PLAIN)
    if(NOT TARGET ${runtime})
      _bindline_add_runtime(${runtime} ${library} ${name})
    endif()
    get_target_property(runtime_folder ${runtime} BINDLINE_FOLDER)
    get_target_property(first ${runtime} BINDLINE_FIRST_MODULE)
    target_link_libraries(${name} PRIVATE "$<${is_this_module}:${runtime}>")
  endif()
  get_target_property(first_folder ${first} BINDLINE_FOLDER)

  set(words --target ${library})
  set(own_header "${folder}/${name}_bindings.hpp")
  if(ARG_PLAIN)
    set(words --target plain-${library})
    if(ARG_SPLIT EQUAL 1)
      unset(own_header)
    endif()
  endif()
  # A header that is no file here is a name on the include path.
  foreach(header IN LISTS ARG_HEADERS)
    get_filename_component(path "${header}" ABSOLUTE)
    if(EXISTS "${path}")
      set(header "${path}")
    endif()
    list(APPEND words "${header}")
  endforeach()
  if(ARG_CONFIG)
    get_filename_component(config "${ARG_CONFIG}" ABSOLUTE)
    list(APPEND words --config "${config}")
  endif()
  if(ARG_PACKAGE)
    list(APPEND words --package ${ARG_PACKAGE})
  endif()
  set(imported "")
  foreach(other IN LISTS ARG_IMPORTS)
    get_target_property(other_folder ${other} BINDLINE_FOLDER)
    list(APPEND words --import "${other_folder}/${other}")
    list(APPEND imported ${other}_bindings "${other_folder}_flags/done")
  endforeach()
  if(NOT ARG_KEEP_UNDEFINED AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.21)
    list(APPEND words --check-symbols)
  endif()

  file(CONFIGURE OUTPUT "${notes}/empty.cpp" CONTENT "extern int bindline_empty;\n")
  add_library(${name}_flags MODULE EXCLUDE_FROM_ALL "${notes}/empty.cpp")
  set_target_properties(${name}_flags PROPERTIES
                        CXX_COMPILER_LAUNCHER "${BINDLINE_NODE};${BINDLINE_DRIVER};note-compile;${notes}"
                        CXX_LINKER_LAUNCHER "${BINDLINE_NODE};${BINDLINE_DRIVER};note-link;${notes}"
                        LIBRARY_OUTPUT_DIRECTORY "${notes}" EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF CXX_CLANG_TIDY "")

  # The sources are touched only when they change, so a stamp tells Make that they are up to date.
  add_custom_command(
    OUTPUT "${notes}/done"
    BYPRODUCTS ${sources} ${own_header} "${notes}/compile.rsp" "${notes}/link.rsp"
    COMMAND "${BINDLINE_NODE}" "${BINDLINE_DRIVER}" generate "${notes}" "${folder}" ${name} "gnu++${CMAKE_CXX_STANDARD_DEFAULT}"
            "${runtime_folder}" "${first_folder}_flags"
            ${words} --split ${ARG_SPLIT} --python "${Python_EXECUTABLE}" --cxx "${CMAKE_CXX_COMPILER}" ${ARG_ARGS}
    # With Makefiles, CMake adds to this list and never drops a deleted header from it.
    COMMAND "${CMAKE_COMMAND}" -E rm -f "CMakeFiles/${name}_bindings.dir/compiler_depend.internal"
    DEPENDS "${BINDLINE_MAIN}" ${name}_flags ${first}_flags ${imported}
    DEPFILE "${notes}/done.d"
    COMMENT "Generating the bindings of ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)
  add_custom_target(${name}_bindings DEPENDS "${notes}/done")
  add_dependencies(${name} ${name}_bindings ${ARG_IMPORTS})

  # What the config and ARGS add to the command lines.
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "@${notes}/compile.rsp" OBJECT_DEPENDS "${notes}/compile.rsp")
  set_property(TARGET ${name} APPEND PROPERTY LINK_DEPENDS "${notes}/link.rsp")
  # It must follow the objects, and only what starts with a dash goes there unchanged.
  target_link_libraries(${name} PRIVATE "$<${is_this_module}:-L\"${notes}\" \"@${notes}/link.rsp\">")

  cmake_language(EVAL CODE "
    cmake_language(DEFER CALL _bindline_use_${library} ${name})
    cmake_language(DEFER DIRECTORY [[${CMAKE_SOURCE_DIR}]] CALL _bindline_mirror ${name})")
  if(DEFINED ARG_INSTALL)
    _bindline_install(${name} "${ARG_INSTALL}")
  endif()
endfunction()
