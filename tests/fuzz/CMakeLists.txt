# Every build compiles the targets, so that they stay current. scripts/fuzz links and runs them.
add_library(fuzz-targets OBJECT parsers.cpp)
target_include_directories(fuzz-targets PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/nodes)
target_link_libraries(fuzz-targets PUBLIC tonotope::core)
target_compile_options(fuzz-targets PRIVATE -O0)
target_compile_definitions(fuzz-targets PRIVATE FUZZ_GRAPHS="${PROJECT_SOURCE_DIR}/graphs"
                           FUZZ_NODES="${PROJECT_SOURCE_DIR}/build/lib/tonotope/nodes")
if(TONOTOPE_SANITIZE MATCHES fuzzer)
  # What the program loads as modules is compiled in.
  set(loaded files/matlab/mat_check.cpp files/matlab/mat_hdf5.cpp files/matlab/mat_reader.cpp
             files/matlab/mat_variable.cpp files/matlab/sampled_pulses.cpp nodes/networks/network.cpp
             nodes/networks/network_file.cpp nodes/pitch/f0_file.cpp nodes/pitch/f0_track.cpp
             nodes/formula/program.cpp nodes/formula/operations.cpp)
  list(TRANSFORM loaded PREPEND ${PROJECT_SOURCE_DIR}/)
  pkg_check_modules(fuzz_needs REQUIRED IMPORTED_TARGET matio hdf5 zlib)
  add_executable(fuzz ${loaded} ../support/sanitizer_options.cpp)
  set_target_properties(fuzz PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(fuzz PRIVATE fuzz-targets files dsp PkgConfig::fuzz_needs)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
