pkg_check_modules(hwy REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(speexdsp REQUIRED IMPORTED_TARGET speexdsp)

add_compile_options($<$<CONFIG:Release>:-O3>)

# Arithmetic that several families share. Highway compiles each kernel once for every instruction
# set by including its file again, which a unity build cannot do.
file(GLOB dsp_sources CONFIGURE_DEPENDS dsp/*.cpp)
file(GLOB kernels CONFIGURE_DEPENDS dsp/kernels/*.cpp)
add_library(dsp STATIC ${dsp_sources} ${kernels})
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(dsp PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(dsp PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
# Kernels are built for the targets that dsp/kernels/dispatch.hpp chooses from.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(dsp PRIVATE
    "HWY_DISABLED_TARGETS=(~(HWY_SCALAR|HWY_EMU128|HWY_SSE4|HWY_AVX2))")
else()
  target_compile_definitions(dsp PRIVATE HWY_COMPILE_ONLY_STATIC)
endif()
target_link_libraries(dsp PUBLIC tonotope::kit PRIVATE PkgConfig::hwy)

add_custom_target(nodes)
foreach(family basic correlation envelopes filters implant measures modulation pitch scfb
               sources spectral tracker vocoder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${family}/*.cpp)
  tonotope_add_nodes(${family} ${sources})
  target_link_libraries(${family} PRIVATE dsp)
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
get_target_property(sources correlation SOURCES)
list(REMOVE_ITEM sources ${network})
set_target_properties(correlation PROPERTIES SOURCES "${sources}")
target_link_libraries(correlation PRIVATE network)

target_link_libraries(basic PRIVATE PkgConfig::speexdsp)
