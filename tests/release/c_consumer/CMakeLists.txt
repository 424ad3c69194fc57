# A project without C++, which can also do without satkit.
cmake_minimum_required(VERSION 3.21)
project(c_consumer C)

find_package(satkit QUIET)
if(satkit_FOUND)
  add_executable(c_consumer ../../engines/ipasir_client.c)
  target_link_libraries(c_consumer PRIVATE satkit::satkit)
else()
  message(STATUS "Without satkit: ${satkit_NOT_FOUND_MESSAGE}")
endif()
