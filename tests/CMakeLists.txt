find_package(Catch2 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(satkit_test_support STATIC)
satkit_folder(satkit_test_support support
  cardinality_problems.cpp counting_problems.cpp long_calls.cpp recorded_proof.cpp reference.cpp
  shapes.cpp shell.cpp solver_tester.cpp structure_tester.cpp structured_problems.cpp)
target_include_directories(satkit_test_support PUBLIC .)
target_link_libraries(satkit_test_support PUBLIC satkit_internal nlohmann_json::nlohmann_json)
target_compile_definitions(satkit_test_support PRIVATE
  SATKIT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" SATKIT_BIN_DIR="${PROJECT_BINARY_DIR}/bin")

add_executable(satkit-tests main.cpp)
satkit_folder(satkit-tests core kb_test.cpp limits_test.cpp threads_test.cpp)
satkit_folder(satkit-tests logic bounds_test.cpp normal_forms_test.cpp)
satkit_folder(satkit-tests io
  bytes_test.cpp dimacs_dialects_test.cpp inputs_test.cpp language_test.cpp pasted_test.cpp
  round_trip_test.cpp)
satkit_folder(satkit-tests generate generate_test.cpp)
satkit_folder(satkit-tests proof checker_test.cpp hinted_proofs_test.cpp)
satkit_folder(satkit-tests textbook dpll_test.cpp resolution_test.cpp truth_table_test.cpp)
satkit_folder(satkit-tests engines
  cardinality_test.cpp lookahead_test.cpp parity_test.cpp portfolio_test.cpp solver_test.cpp
  symmetry_test.cpp walk_rules_test.cpp walksat_test.cpp)
satkit_folder(satkit-tests reason
  count_methods_test.cpp count_test.cpp entailment_test.cpp reasons_test.cpp)
satkit_folder(satkit-tests cli
  counting_test.cpp dpll_test.cpp entails_test.cpp examples_test.cpp hostile_test.cpp
  language_test.cpp layers_test.cpp options_test.cpp output_files_test.cpp satcheck_test.cpp
  satconvert_test.cpp satsolve_proofs_test.cpp satsolve_test.cpp stopping_test.cpp
  transcripts_test.cpp ttentails_test.cpp walksat_test.cpp)
satkit_folder(satkit-tests release release_test.cpp)
if(TARGET satbatch)
  satkit_folder(satkit-tests satbatch results_test.cpp)
  satkit_folder(satkit-tests cli/satbatch
    keeping_test.cpp many_machines_test.cpp proved_test.cpp report_test.cpp run_test.cpp)
  target_link_libraries(satkit-tests PRIVATE satkit_batch)
endif()
target_link_libraries(satkit-tests PRIVATE satkit_test_support Catch2::Catch2)
target_compile_definitions(satkit-tests PRIVATE SATKIT_CATCH_VERSION=${Catch2_VERSION_MAJOR})
# Tests take far longer to optimise than to run, and Catch2's header longer to read than they do.
target_compile_options(satkit-tests PRIVATE -O0)
get_target_property(test_files satkit-tests SOURCES)
list(FILTER test_files INCLUDE REGEX "_test\\.cpp$")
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

add_executable(client-1.0 release/1.0/client.cpp)
target_link_libraries(client-1.0 PRIVATE satkit)
target_compile_options(client-1.0 PRIVATE -O0)
add_test(NAME client-1.0 COMMAND client-1.0 ${CMAKE_CURRENT_BINARY_DIR}/client-1.0-files)

add_executable(ipasir-client engines/ipasir_client.c)
target_link_libraries(ipasir-client PRIVATE satkit)
set_target_properties(ipasir-client PROPERTIES C_STANDARD 99)
add_test(NAME ipasir COMMAND ipasir-client)

# Each bench/NAME.cpp becomes bench-NAME.
add_custom_target(benchmarks)
foreach(stem IN ITEMS batch cardinality cores count deadlines incremental lookahead parse queries
                      satcheck solver_cases structure techniques truth_table walksat)
  string(REPLACE _ - name bench-${stem})
  add_executable(${name} EXCLUDE_FROM_ALL bench/${stem}.cpp)
  add_dependencies(benchmarks ${name})
  target_link_libraries(${name} PRIVATE satkit_test_support)
endforeach()
