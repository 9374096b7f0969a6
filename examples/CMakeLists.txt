cmake_minimum_required(VERSION 3.20)
project(example C)
find_package(hamcover 1.0 REQUIRED)

add_executable(example example.c)
target_link_libraries(example hamcover::hamcover)

add_executable(example_static example.c)
target_link_libraries(example_static hamcover::static)
