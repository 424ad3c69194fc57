find_package(Catch2 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(satkit_test_support STATIC)
satkit_sources(satkit_test_support support/*.cpp support/*/*.cpp)
target_include_directories(satkit_test_support PUBLIC .)
target_link_libraries(satkit_test_support PUBLIC satkit_internal nlohmann_json::nlohmann_json)
target_compile_definitions(satkit_test_support PRIVATE
  SATKIT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" SATKIT_BIN_DIR="${PROJECT_BINARY_DIR}/bin")

file(GLOB_RECURSE test_files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *_test.cpp)
if(NOT TARGET satbatch)
  list(FILTER test_files EXCLUDE REGEX satbatch/)
endif()
add_executable(satkit-tests main.cpp ${test_files})
set_target_properties(satkit-tests PROPERTIES UNITY_BUILD ${SATKIT_UNITY} UNITY_BUILD_MODE GROUP)
target_link_libraries(satkit-tests PRIVATE
  satkit_test_support Catch2::Catch2 $<TARGET_NAME_IF_EXISTS:satkit_batch>)
target_compile_definitions(satkit-tests PRIVATE SATKIT_CATCH_VERSION=${Catch2_VERSION_MAJOR})
# Tests take far longer to optimise than to run, and Catch2's header longer to read than they do.
target_compile_options(satkit-tests PRIVATE -O0)
foreach(test_file IN LISTS test_files)
  string(REGEX MATCH "^(cli|engines)/" group ${test_file})
  string(REPLACE / "" group tests_${group})
  set_source_files_properties(${test_file} PROPERTIES UNITY_GROUP ${group})
endforeach()

# CTest runs the files side by side, by the tags that Catch2 makes of their names.
list(TRANSFORM test_files REPLACE "^.*/|_test.cpp$" "" OUTPUT_VARIABLE names)
list(REMOVE_DUPLICATES names)
foreach(name IN LISTS names)
  add_test(NAME ${name} COMMAND satkit-tests --filenames-as-tags "[#${name}_test]~[.]")
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION "No tests ran")
endforeach()

# A test that needs another program is hidden behind a tag, and is skipped if that is absent.
foreach(program IN ITEMS satbatch cadical kissat picosat minisat drat-trim dsr-trim lrat-check dot
                         chromium parallel script)
  add_test(NAME with-${program}
    COMMAND sh -c [[PATH=$2:$PATH; command -v "$1" || exit 77; exec "$0" "[needs-$1]"]]
            $<TARGET_FILE:satkit-tests> ${program} ${PROJECT_BINARY_DIR}/bin)
  set_tests_properties(with-${program} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77
                                                  FAIL_REGULAR_EXPRESSION "No tests ran")
endforeach()

foreach(release IN ITEMS 1.0 1.1)
  set(client client-${release})
  add_executable(${client} release/${release}/client.cpp)
  target_link_libraries(${client} PRIVATE satkit)
  target_compile_options(${client} PRIVATE -O0)
  add_test(NAME ${client} COMMAND ${client} ${CMAKE_CURRENT_BINARY_DIR}/${client}-files)
endforeach()

# It replaces operator new, as the sanitizers do.
if(NOT SATKIT_SANITIZERS)
  add_executable(out-of-memory core/out_of_memory.cpp)
  target_link_libraries(out-of-memory PRIVATE satkit)
  target_compile_options(out-of-memory PRIVATE -O0)
  add_test(NAME out-of-memory COMMAND out-of-memory)
endif()

add_executable(ipasir-client engines/ipasir_client.c)
target_link_libraries(ipasir-client PRIVATE satkit)
set_target_properties(ipasir-client PROPERTIES C_STANDARD 99)
add_test(NAME ipasir COMMAND ipasir-client)

# Each bench/NAME.cpp becomes bench-NAME.
add_custom_target(benchmarks)
foreach(stem IN ITEMS batch cardinality cores count deadlines incremental lookahead optima parse
                      queries satcheck shares solver_cases structure techniques truth_table
                      walksat)
  string(REPLACE _ - name bench-${stem})
  add_executable(${name} EXCLUDE_FROM_ALL bench/${stem}.cpp)
  add_dependencies(benchmarks ${name})
  target_link_libraries(${name} PRIVATE satkit_test_support)
endforeach()
