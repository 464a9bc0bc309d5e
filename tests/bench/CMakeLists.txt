pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3f)

add_executable(fft-floor fft_floor.cpp)
target_compile_options(fft-floor PRIVATE -O3)
target_link_libraries(fft-floor PRIVATE PkgConfig::fftw tonotope::kit)
set_target_properties(fft-floor PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
