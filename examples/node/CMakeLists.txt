cmake_minimum_required(VERSION 3.22)
project(clip CXX)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(tonotope REQUIRED)
tonotope_add_nodes(clip-nodes clip.cpp)
