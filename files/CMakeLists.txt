pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
# libsndfile loads these anyway.
pkg_check_modules(codecs REQUIRED IMPORTED_TARGET flac libmpg123 ogg)
pkg_check_modules(hashes REQUIRED IMPORTED_TARGET libmd)

file(GLOB sources CONFIGURE_DEPENDS common/*.cpp sound/*.cpp sound/decoding/*.cpp tables/*.cpp
     pulses/*.cpp maps/*.cpp pictures/*.cpp formats/*.cpp)
# The pipeline is in the same library, since each further one would cost every run some start-up.
file(GLOB_RECURSE pipeline CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/pipeline/*.cpp)
add_library(files SHARED ${sources} ${pipeline})
set_target_properties(files PROPERTIES OUTPUT_NAME tonotope-files)
target_include_directories(files PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(files PRIVATE TONOTOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(files PUBLIC tonotope::core PRIVATE PkgConfig::sndfile PkgConfig::codecs
                      PkgConfig::hashes)
compile_cold_except(files "tables/.*" "pulses/.*" "sound_(file|reader|writer)" ".*_decoder" byte_source
                    mpeg_frame pass mixture ".*noise" output_level spool fed_sound plausibility)

# Parts with large libraries are loaded only when needed, so that they cost no start-up.
add_custom_target(modules)
function(add_module name folder)
  pkg_check_modules(${name}_needs REQUIRED IMPORTED_TARGET ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${name} MODULE ${sources})
  target_link_libraries(${name} PRIVATE files PkgConfig::${name}_needs)
  set_target_properties(${name} PROPERTIES PREFIX "" INSTALL_RPATH "$ORIGIN/.."
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/tonotope)
  add_dependencies(modules ${name})
  install(TARGETS ${name} LIBRARY DESTINATION lib/tonotope)
endfunction()
add_module(pictures pictures/drawing cairo fontconfig pangocairo>=1.44)
add_module(matlab matlab matio hdf5 zlib)
compile_as(hot pictures)
compile_as(hot matlab)
