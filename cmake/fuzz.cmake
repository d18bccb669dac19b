# The program of `./dev fuzz`. It has only the folders that read text, since the sanitizers make a build slow.
set(folders model model/base model/core model/lower model/prelude model/syntax model/syntax/grammar model/typing
            model/logic checker/certificate checker/trusted/kernel checker/trusted/smt checker/trusted/spec)
list(TRANSFORM folders APPEND /*.cpp)
file(GLOB sources CONFIGURE_DEPENDS ${folders})
list(FILTER sources EXCLUDE REGEX "certificate/guess")  # It would bring in the goals, and the translator.

add_executable(fuzz tests/fuzz/targets.cpp checker/baseline/file.cpp checker/init/project.cpp checker/init/selection.cpp
               ${sources})
set_target_properties(fuzz PROPERTIES UNITY_BUILD_MODE GROUP)
target_include_directories(fuzz PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(fuzz PRIVATE fmt::fmt ${CRYPTOPP_LIBRARY} yaml-cpp ${Z3_LIBRARY})
target_include_directories(fuzz SYSTEM PRIVATE ${Z3_INCLUDE_DIR})
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
