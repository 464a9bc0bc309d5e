# tonotope_add_nodes(NAME SOURCE...) builds NAME.so, a library of nodes.
function(tonotope_add_nodes name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE tonotope::kit)
  set_target_properties(${name} PROPERTIES PREFIX "" C_VISIBILITY_PRESET hidden
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  # Export the entry point alone, and find a missing function now and not when loading.
  set(exports ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin.map)
  target_link_options(${name} PRIVATE LINKER:--version-script=${exports})
  if(NOT TONOTOPE_SANITIZE)
    target_link_options(${name} PRIVATE LINKER:--no-undefined)
  endif()
endfunction()
