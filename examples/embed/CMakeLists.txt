cmake_minimum_required(VERSION 3.22)
project(embed CXX)

find_package(tonotope REQUIRED)
add_executable(embed embed.cpp)
target_link_libraries(embed PRIVATE tonotope::core)
