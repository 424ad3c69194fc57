# Options structs are made to be given in part, which -Wextra would warn of.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    $<$<BOOL:${SATKIT_WERROR}>:-Werror>)
# GCC 12 sees overlaps in plain std::string code (its bug 105329).
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)
endif()
# Clang 19 warns of what the std::stable_sort of GCC 12's library calls.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,Clang>:-Wno-deprecated-declarations>)
# Fused multiply-adds would let one seed give different runs on different processors.
add_compile_options(-ffp-contract=off)
if(SATKIT_UNITY)
  # An executable should keep only what it uses of a joined unit, whose files GCC takes for headers.
  add_compile_options(-ffunction-sections -fdata-sections
                      $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
endif()

if(SATKIT_SANITIZERS)
  add_compile_options(-fsanitize=${SATKIT_SANITIZERS} -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS SATKIT_SANITIZED)
  add_link_options(-fsanitize=${SATKIT_SANITIZERS})
endif()
if(SATKIT_BUILD_FUZZERS AND SATKIT_BUILD_TESTS)
  # Bare counters in the parsers guide libFuzzer well enough, and leave the other tests their speed.
  # Traced comparisons would also feed it addresses, and so spoil the seed.
  add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table
                      -fsanitize-coverage-allowlist=${PROJECT_SOURCE_DIR}/tests/fuzz/parsers.txt)
elseif(SATKIT_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Adds to a target the files that fit the patterns. Those of one folder are compiled as one unit:
# most of the time for a file goes to the standard headers, so this is several times as fast.
# File-local names must differ within a folder.
function(satkit_sources target)
  file(GLOB sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS ${ARGN})
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SATKIT_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
