find_package(Catch2 REQUIRED)

# OCaml's compiler is the oracle of several tests.
find_program(OCAMLFIND ocamlfind REQUIRED)
execute_process(COMMAND ${OCAMLFIND} ocamlc -where OUTPUT_VARIABLE ocaml_library OUTPUT_STRIP_TRAILING_WHITESPACE)
add_compile_definitions(OCAML_LIBRARY="${ocaml_library}")

# The tests spend their time in the libraries, so optimising them would only slow the build.
add_compile_options(-O0)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_library(test_main OBJECT main.cpp random_ocaml.cpp real_ocaml.cpp)
target_include_directories(test_main PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(test_main PUBLIC Catch2::Catch2)
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_include_directories(test_main BEFORE PUBLIC catch2_v3)
  target_link_libraries(test_main PUBLIC Catch2::Catch2WithMain)
endif()

# Only `./dev fuzz` links these, but they are compiled and linted with the rest.
add_library(fuzz_targets OBJECT fuzz/targets.cpp)
target_link_libraries(fuzz_targets PRIVATE checker)

# One test program for each folder of tests, so that a change rebuilds little.
file(GLOB_RECURSE test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM test_files REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)

foreach(folder ${folders})
  string(REPLACE "/" "_" name "test_${folder}")
  string(REGEX MATCH "^(model|obligations)" layer ${folder})
  if(NOT layer)
    set(layer checker)
  endif()
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE test_main ${layer})
  add_test(NAME ${folder} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

# The same comparisons with a second compiler, which `./dev test` installs if it can.
add_test(NAME model/concrete/other-ocaml COMMAND test_model_concrete "[other]" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(model/concrete/other-ocaml PROPERTIES SKIP_REGULAR_EXPRESSION "Skipped: AUTHCHECK_OTHER_OCAML")

# The logic is held to the search's evaluator.
target_link_libraries(test_model_logic PRIVATE checker)
target_link_libraries(test_model_translate PRIVATE checker)

add_test(NAME layering COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/layering.cmake)

target_compile_definitions(test_checker_cli PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}" CMAKE="${CMAKE_COMMAND}")
add_dependencies(test_checker_cli authcheck)

find_program(PYTHON python3 REQUIRED)
add_test(NAME hunt COMMAND ${PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/hunt/run.py --quick --program $<TARGET_FILE:authcheck>)
