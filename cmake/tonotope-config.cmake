# find_package(tonotope) gives tonotope_add_nodes() to build nodes, and tonotope::core to embed.
include(${CMAKE_CURRENT_LIST_DIR}/tonotope-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/TonotopeNodes.cmake)
