cmake_minimum_required(VERSION 3.21)
project(authcheck VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

option(AUTHCHECK_WERROR "Treat warnings as errors" OFF)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${AUTHCHECK_WERROR}>:-Werror>)

find_package(fmt REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(yaml-cpp REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_path(Z3_INCLUDE_DIR z3++.h REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)

# One library for each layer. A layer links only the one below it.
function(add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

add_layer(model fmt::fmt OpenSSL::Crypto)
add_layer(obligations model)
add_layer(checker obligations yaml-cpp CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads ${Z3_LIBRARY})
target_include_directories(checker SYSTEM PRIVATE ${Z3_INCLUDE_DIR})

add_executable(authcheck checker/cli/main.cpp)
target_link_libraries(authcheck PRIVATE checker)

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
