find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(BZip2 REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/libraries.cmake)
if(satkit_missing)
  message(FATAL_ERROR "satkit needs the library and the header of ${satkit_missing}.")
endif()

# Compiled once, for the static and the shared library.
add_library(satkit_objects OBJECT)
set_target_properties(satkit_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(satkit_objects PRIVATE $<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>)
target_include_directories(satkit_objects PRIVATE .)
set_property(SOURCE engines/cdcl/ipasir.cpp PROPERTY
             COMPILE_DEFINITIONS SATKIT_VERSION="${PROJECT_VERSION}")
satkit_sources(satkit_objects */*.cpp */*/*.cpp */*/*/*.cpp)

add_library(satkit STATIC $<TARGET_OBJECTS:satkit_objects>)
add_library(satkit::satkit ALIAS satkit)
set(libraries satkit)
if(SATKIT_INSTALL)
  add_library(satkit_shared SHARED $<TARGET_OBJECTS:satkit_objects>)
  # Later releases keep the source working, but the layout of a class may change with each.
  set_target_properties(satkit_shared PROPERTIES OUTPUT_NAME satkit EXPORT_NAME shared
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  list(APPEND libraries satkit_shared)
endif()

foreach(target IN ITEMS satkit_objects ${libraries})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${target}
    PUBLIC fmt::fmt Threads::Threads
    PRIVATE ZLIB::ZLIB LibLZMA::LibLZMA BZip2::BZip2 satkit::zstd satkit::gmp)
endforeach()

# A project without C++ links by its C compiler, which leaves out the C++ runtime.
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM cxx_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
foreach(library IN LISTS cxx_runtime)
  target_link_libraries(satkit INTERFACE $<INSTALL_INTERFACE:$<$<LINK_LANGUAGE:C>:${library}>>)
endforeach()

# The library with its private headers, for this project's executables and tests alone.
add_library(satkit_internal INTERFACE)
target_include_directories(satkit_internal INTERFACE .)
target_link_libraries(satkit_internal INTERFACE satkit)
