cmake_minimum_required(VERSION 3.21)
project(authcheck VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# Headers and templates are most of the cost of a file, so a fresh build is three times faster this way.
option(CMAKE_UNITY_BUILD "Compile each folder as one unit" ON)

option(AUTHCHECK_WERROR "Treat warnings as errors" OFF)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${AUTHCHECK_WERROR}>:-Werror>)
# GCC 12 raises these falsely inside std::string and std::optional when it optimises.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-maybe-uninitialized>")

find_package(fmt REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_path(Z3_INCLUDE_DIR z3++.h REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)
# To load all of the shared library would take a fifth of the time of a cached check.
find_library(CRYPTOPP_LIBRARY NAMES libcryptopp.a cryptopp REQUIRED)

# One library for each layer. A layer links only the one below it.
function(add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

add_layer(model fmt::fmt ${CRYPTOPP_LIBRARY})
add_layer(obligations model)
add_layer(checker obligations ${Z3_LIBRARY} yaml-cpp CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)
target_include_directories(checker SYSTEM PRIVATE ${Z3_INCLUDE_DIR})
# A Z3 from conda-forge needs the newer C++ library beside it, which is loaded then but is not the one linked.
target_link_options(checker INTERFACE LINKER:--allow-shlib-undefined)
set_source_files_properties(checker/driver/version.cpp PROPERTIES COMPILE_DEFINITIONS AUTHCHECK_VERSION="${PROJECT_VERSION}")

# Joins files into one C++ string literal, which `layer` includes as "embedded/<name>.inc". With `FROM folder`,
# they stay apart, as a list of `{path, text}`.
function(embed_ocaml layer name)
  cmake_parse_arguments(PARSE_ARGV 2 embed "" FROM "")
  set(literal "")
  foreach(path ${embed_UNPARSED_ARGUMENTS})
    cmake_path(APPEND embed_FROM ${path} OUTPUT_VARIABLE file)
    file(READ ${file} text)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    if(embed_FROM)
      string(APPEND literal "{\"${path}\", R\"ocaml(${text})ocaml\"},\n")
    else()
      string(APPEND literal "R\"ocaml(${text})ocaml\"\n")
    endif()
  endforeach()
  set(folder ${PROJECT_BINARY_DIR}/generated)
  file(WRITE ${folder}/${name}.new "${literal}")
  configure_file(${folder}/${name}.new ${folder}/embedded/${name}.inc COPYONLY)
  target_include_directories(${layer} PRIVATE ${folder})
endfunction()

set(stdlib core.ml list.ml sized.ml text.ml containers.ml unmodelled.ml)
list(TRANSFORM stdlib PREPEND model/prelude/stdlib/)
embed_ocaml(model stdlib ${stdlib})
embed_ocaml(model libraries FROM model/prelude/libraries authcheck.ml base64.ml cryptokit.ml cstruct.ml digest.ml digestif.ml
            hex.ml mirage_crypto.ml ordered.ml sha.ml zarith.ml)
embed_ocaml(model authentikit FROM authentikit dune dune-project authentikit.opam kit.ml wire.ml message.ml ideal.ml
            plain.ml accumulator.ml reuse.ml heterogeneous.ml stateful.ml)
set(replay apart.ml values.ml runs.ml judge.ml)
list(TRANSFORM replay PREPEND checker/refute/show/replay/)
embed_ocaml(checker replay ${replay})
embed_ocaml(checker starter FROM share/starter spec.yaml tree.ml)
embed_ocaml(checker dune_starter FROM share/starter/project spec.yaml data.txt dune dune-project lib/dune lib/backend.ml
            lib/store.ml bin/dune bin/prove.ml bin/verify.ml)
set(lemmas integers.ml lists.ml paths.ml levels.ml)
list(TRANSFORM lemmas PREPEND checker/search/hints/lemmas/)
embed_ocaml(checker lemmas ${lemmas})
embed_ocaml(checker schema share/authcheck.schema.json)

add_executable(authcheck checker/cli/main.cpp)
target_link_libraries(authcheck PRIVATE checker)

# With the C library's allocator, a quarter of a check's time goes there. A sanitizer brings its own.
find_library(MIMALLOC_LIBRARY mimalloc)
if(MIMALLOC_LIBRARY AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_link_libraries(authcheck PRIVATE ${MIMALLOC_LIBRARY})
endif()

include(cmake/package.cmake)

option(AUTHCHECK_FUZZ "Offer the target `fuzz`, which needs Clang" OFF)
if(AUTHCHECK_FUZZ)
  include(cmake/fuzz.cmake)
endif()

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
