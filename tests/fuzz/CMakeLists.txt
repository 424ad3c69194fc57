add_custom_target(fuzzers)

# NAME.cpp becomes fuzz-NAME, and a test that tries so many inputs. They come from a fixed seed, and
# from the files in samples/NAME and in any further folders. An input that fails is left here.
function(satkit_fuzzer name inputs)
  add_executable(fuzz-${name} ${name}.cpp)
  target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz-${name} PRIVATE satkit_batch)
  add_dependencies(fuzzers fuzz-${name})

  list(TRANSFORM ARGN APPEND /*)
  file(GLOB_RECURSE samples CONFIGURE_DEPENDS samples/${name}/* ${ARGN})
  list(JOIN samples , samples)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/${name}.samples "${samples}")
  add_test(NAME fuzz-${name} COMMAND fuzz-${name} -runs=${inputs} -seed=1 -max_len=2048 -timeout=60
                                     -seed_inputs=@${name}.samples -artifact_prefix=${name}-)
  # libFuzzer goes on without samples or without coverage, and would then find next to nothing.
  set_tests_properties(fuzz-${name} PROPERTIES TIMEOUT 600
    FAIL_REGULAR_EXPRESSION "A corpus is not provided;no interesting inputs")
endfunction()

satkit_fuzzer(data 10000)
satkit_fuzzer(formats 5000 ../io/inputs)
satkit_fuzzer(proof 5000)
satkit_fuzzer(result_file 20000)
satkit_fuzzer(solver_output 50000)
