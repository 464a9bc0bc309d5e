find_package(doctest REQUIRED)
find_library(rapidcheck rapidcheck REQUIRED)

# Libraries with faults, and nodes that only tests need.
foreach(plugin outdated unresolved unrelated odd_nodes)
  add_library(${plugin} MODULE plugins/${plugin}.cpp)
  target_link_libraries(${plugin} PRIVATE tonotope::kit)
  set_target_properties(${plugin} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden
                        LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)
  target_compile_options(${plugin} PRIVATE -O0)
  list(APPEND plugins ${plugin})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp nodes/*.cpp runner/*.cpp support/*.cpp)
add_executable(unit-tests ${sources})
set_source_files_properties(support/main.cpp support/watch.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(unit-tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
                      ENABLE_EXPORTS ON)
target_include_directories(unit-tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(unit-tests PRIVATE -O0)
target_compile_definitions(unit-tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  TESTS_SOURCE="${CMAKE_CURRENT_SOURCE_DIR}" TESTS_PLUGINS="${CMAKE_CURRENT_BINARY_DIR}/plugins")
target_link_libraries(unit-tests PRIVATE files dsp network doctest::doctest ${rapidcheck} speexdsp
                      ${CMAKE_DL_LIBS})
add_dependencies(unit-tests nodes ${plugins})

foreach(suite core nodes runner)
  add_test(NAME ${suite} COMMAND unit-tests --source-file=*/tests/${suite}/*
                                 "--test-case-exclude=every node*")
endforeach()
add_test(NAME rules COMMAND unit-tests "--test-case=every node*")  # the slowest, beside the others
set_tests_properties(core nodes runner rules PROPERTIES LABELS unit)
add_test(NAME graphs COMMAND tonotope test ${CMAKE_CURRENT_SOURCE_DIR}/graphs)

# The kernels for processors other than this one.
foreach(simd sse4 scalar)
  add_test(NAME rules-${simd} COMMAND unit-tests "--test-case=every node*")
  add_test(NAME graphs-${simd} COMMAND tonotope test ${CMAKE_CURRENT_SOURCE_DIR}/graphs)
  set_tests_properties(rules-${simd} graphs-${simd} PROPERTIES ENVIRONMENT TONOTOPE_SIMD=${simd})
endforeach()

add_test(NAME node-outside-the-tree
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/outside-the-tree ${PROJECT_BINARY_DIR})

# Only the code that passes voices between threads is instrumented, which spares a third build.
if(NOT TONOTOPE_SANITIZE)
  set(playing ${PROJECT_SOURCE_DIR}/runner/live/player.cpp ${PROJECT_SOURCE_DIR}/runner/live/voice.cpp
              ${PROJECT_SOURCE_DIR}/runner/live/audio_link.cpp)
  add_executable(swap-test live/swap_test.cpp live/audio_link_test.cpp ${playing} support/watch.cpp
                 support/sanitizer_options.cpp)
  set_target_properties(swap-test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
                        ENABLE_EXPORTS ON)
  target_include_directories(swap-test PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/runner)
  target_compile_options(swap-test PRIVATE -fsanitize=thread -Og -g1)
  target_link_options(swap-test PRIVATE -fsanitize=thread)
  target_link_libraries(swap-test PRIVATE files doctest::doctest ${CMAKE_DL_LIBS})
  # Older ThreadSanitizers cannot cope with the address randomisation of newer kernels.
  add_test(NAME swap-under-tsan
           COMMAND sh -c "if setarch -R true; then exec setarch -R \"$0\"; else exec \"$0\"; fi"
                   $<TARGET_FILE:swap-test>)
endif()

add_subdirectory(bench)
add_subdirectory(fuzz)
