pkg_check_modules(hwy REQUIRED IMPORTED_TARGET libhwy)

add_compile_options($<$<CONFIG:Release>:-O3>)

# The kit's set-up code, compiled once for all families; see tonotope/kit/linkage.hpp.
add_library(compiled-kit STATIC kit/compiled.cpp)
set_target_properties(compiled-kit PROPERTIES CXX_VISIBILITY_PRESET hidden)
target_compile_definitions(compiled-kit PUBLIC TONOTOPE_KIT_COMPILED)
target_compile_options(compiled-kit PRIVATE $<$<CONFIG:Release>:-Og>)
target_link_libraries(compiled-kit PUBLIC tonotope::kit)

add_precompiled(precompiled-kit <complex> <tonotope/kit.hpp>)
set_target_properties(precompiled-kit PROPERTIES CXX_VISIBILITY_PRESET hidden)
target_link_libraries(precompiled-kit PRIVATE compiled-kit)

# Arithmetic that several families share. Highway compiles the kernels once for every instruction
# set by including their file again, which a unity build cannot do.
file(GLOB dsp_sources CONFIGURE_DEPENDS dsp/*.cpp)
add_library(dsp STATIC ${dsp_sources} dsp/kernels/kernels.cpp)
use_precompiled(dsp precompiled-kit)
set_source_files_properties(dsp/kernels/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            SKIP_PRECOMPILE_HEADERS ON)
# A family keeps only the functions that it calls.
target_compile_options(dsp PRIVATE -ffunction-sections)
target_link_options(dsp INTERFACE LINKER:--gc-sections)
set_target_properties(dsp PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(dsp PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
# Kernels are built for the targets that dsp/kernels/dispatch.hpp chooses from.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(dsp PRIVATE
    "HWY_DISABLED_TARGETS=(~(HWY_SCALAR|HWY_EMU128|HWY_SSE4|HWY_AVX2))")
else()
  target_compile_definitions(dsp PRIVATE HWY_COMPILE_ONLY_STATIC)
endif()
target_link_libraries(dsp PUBLIC compiled-kit PRIVATE PkgConfig::hwy)

add_custom_target(nodes)
foreach(family basic correlation denoise envelopes filters formula implant measures modulation nerve
               networks pitch pulses scfb sources spectral steering tracker vocoder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${family}/*.cpp)
  tonotope_add_nodes(${family} ${sources})
  target_link_libraries(${family} PRIVATE dsp)
  use_precompiled(${family} precompiled-kit)
  set_target_properties(${family} PROPERTIES
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/tonotope/nodes)
  add_dependencies(nodes ${family})
  install(TARGETS ${family} LIBRARY DESTINATION lib/tonotope/nodes)
endforeach()
# The Correlation Network's first two modules and its searches are plain classes, which tests call.
file(GLOB_RECURSE network CONFIGURE_DEPENDS correlation/*.cpp)
list(FILTER network EXCLUDE REGEX _node.cpp$)
add_library(network STATIC ${network})
set_target_properties(network PROPERTIES CXX_VISIBILITY_PRESET hidden)
target_link_libraries(network PUBLIC dsp)
use_precompiled(network precompiled-kit)
get_target_property(sources correlation SOURCES)
list(REMOVE_ITEM sources ${network})
set_target_properties(correlation PROPERTIES SOURCES "${sources}")
target_link_libraries(correlation PRIVATE network)

# given-f0 reads users' files, with the engine's reader of tables.
target_link_libraries(pitch PRIVATE tonotope::core)
set_target_properties(pitch PROPERTIES INSTALL_RPATH "$ORIGIN/../..")
