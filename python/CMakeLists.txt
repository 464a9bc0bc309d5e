# In a wheel, the package's folder is the installed tree.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NB_SUPPRESS_WARNINGS native.cpp command.cpp python_graph.cpp
                    python_nodes.cpp python_pass.cpp request.cpp)
set_target_properties(_native PROPERTIES INSTALL_RPATH "$ORIGIN/lib")
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF COMPILE_OPTIONS -fno-strict-aliasing)
target_compile_definitions(_native PRIVATE TONOTOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(_native PRIVATE files program)
install(TARGETS _native LIBRARY DESTINATION .)
