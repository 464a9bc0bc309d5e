find_package(Boost 1.74 REQUIRED CONFIG)
find_package(spdlog REQUIRED)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-cpp)
pkg_check_modules(fftw REQUIRED fftw3f)

# FFTW's planner, wisdom and settings are global. A hidden, static copy keeps ours apart from those
# of a program that loads us and uses FFTW itself.
find_library(fftw_library NAMES libfftw3f.a fftw3f HINTS ${fftw_LIBRARY_DIRS} REQUIRED)
if(NOT fftw_library MATCHES "\\.a$")
  message(WARNING "There is no libfftw3f.a, so Tonotope is unsafe in a process that also uses FFTW.")
endif()

add_library(kit INTERFACE)
add_library(tonotope::kit ALIAS kit)
target_include_directories(kit INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                         $<INSTALL_INTERFACE:include>)
target_compile_features(kit INTERFACE cxx_std_20)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(core SHARED ${sources} $<TARGET_OBJECTS:platform>)
add_library(tonotope::core ALIAS core)
set_target_properties(core PROPERTIES OUTPUT_NAME tonotope)
target_link_libraries(core PUBLIC kit
  PRIVATE Boost::headers spdlog::spdlog PkgConfig::yaml ${fftw_library} ${CMAKE_DL_LIBS})
target_include_directories(core PRIVATE ${PROJECT_SOURCE_DIR} ${fftw_INCLUDE_DIRS})
target_link_options(core PRIVATE LINKER:--exclude-libs,libfftw3f.a)
compile_cold_except(core cells engine feed host lengths signal text_file)
