cmake_minimum_required(VERSION 3.25)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug")
project(my_plugin CXX)

find_package(Steelyard 1.0 REQUIRED)
steelyard_add_plugin(my_plugin_library SOURCES my_plugin.cc PROTOS my_plugin.proto)
set_target_properties(my_plugin_library PROPERTIES OUTPUT_NAME my_plugin)
