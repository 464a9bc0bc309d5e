cmake_minimum_required(VERSION 3.22)
project(tonotope VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Signal-flow graphs for cochlear-implant sound coding")

option(TONOTOPE_TESTS "Build the tests and the benchmark" ON)
option(TONOTOPE_WERROR "Treat compiler warnings as errors" OFF)
set(TONOTOPE_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

include(cmake/BuildSettings.cmake)
include(cmake/Libraries.cmake)
include(cmake/BuildTime.cmake)
include(cmake/TonotopeNodes.cmake)

add_subdirectory(platform)
add_subdirectory(core)
add_subdirectory(nodes)
add_subdirectory(files)
add_subdirectory(runner)
include(cmake/Install.cmake)
if(SKBUILD)
  add_subdirectory(python)
else()
  include(cmake/Package.cmake)
endif()

if(TONOTOPE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
