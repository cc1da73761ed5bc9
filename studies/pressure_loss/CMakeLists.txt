cmake_minimum_required(VERSION 3.25)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug")
project(PressureLoss CXX)

find_package(Steelyard 1.0 REQUIRED)
steelyard_add_plugin(pressure_loss SOURCES pressure_loss.cc PROTOS pressure_loss.proto)
