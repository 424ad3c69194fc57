find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(satkit_app_common STATIC)
satkit_sources(satkit_app_common common/*.cpp common/*/*.cpp)
target_include_directories(satkit_app_common PUBLIC .)
target_compile_definitions(satkit_app_common PUBLIC SATKIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(satkit_app_common
  PUBLIC satkit_internal
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

add_custom_target(executables)

# An executable is the file NAME.cpp, and its parts are in the folder NAME.
function(satkit_executable name)
  string(REPLACE - _ stem ${name})
  add_executable(${name} ${stem}.cpp)
  satkit_sources(${name} ${stem}/*.cpp)
  set_source_files_properties(${stem}.cpp PROPERTIES UNITY_GROUP ${stem})
  target_link_libraries(${name} PRIVATE satkit_app_common)
  target_link_options(${name} PRIVATE "$<$<PLATFORM_ID:Linux>:LINKER:--as-needed,--gc-sections>")
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_dependencies(executables ${name})
endfunction()

foreach(name IN ITEMS dpll entails gen-nqueens gen-pigeonhole gen-random satcheck satconvert
                      satsolve ttentails walksat)
  satkit_executable(${name})
endforeach()

# These are slow to optimise and never hot.
set_source_files_properties(common/command_line.cpp common/check/json_models.cpp
                            PROPERTIES COMPILE_OPTIONS -O1)

# Without libedit, the shell reads plain lines.
option(SATKIT_LINE_EDITING "Use libedit in the shell of entails, if it is installed" ON)
find_library(EDIT_LIBRARY edit)
find_path(EDIT_INCLUDE_DIR histedit.h)
if(SATKIT_LINE_EDITING AND EDIT_LIBRARY AND EDIT_INCLUDE_DIR)
  target_compile_definitions(entails PRIVATE SATKIT_HAS_LIBEDIT)
  target_include_directories(entails SYSTEM PRIVATE ${EDIT_INCLUDE_DIR})
  target_link_libraries(entails PRIVATE ${EDIT_LIBRARY})
endif()

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_subdirectory(satbatch)
  satkit_executable(satbatch)
  target_link_libraries(satbatch PRIVATE satkit_batch)
else()
  message(NOTICE "satbatch needs Linux, so it is left out of this build.")
endif()
