find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(BZip2 REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/libraries.cmake)

# Compiled once, for the static and the shared library.
add_library(satkit_objects OBJECT)
set_target_properties(satkit_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(satkit_objects PRIVATE $<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>)
target_include_directories(satkit_objects PRIVATE .)
set_property(SOURCE engines/cdcl/ipasir.cpp PROPERTY
             COMPILE_DEFINITIONS SATKIT_VERSION="${PROJECT_VERSION}")

satkit_folder(satkit_objects core
  assignment.cpp block.cpp clause.cpp clause_set.cpp definitions.cpp dense_kb.cpp error.cpp
  formula.cpp helpers.cpp huge_pages.cpp kb.cpp limits.cpp patterns.cpp print.cpp result.cpp
  spelling.cpp symbols.cpp threads.cpp written_number.cpp)
satkit_folder(satkit_objects logic
  cardinality.cpp circuit.cpp distribution.cpp normal_forms.cpp rewrite.cpp sentence_copier.cpp
  subsumption.cpp tell.cpp tseitin.cpp unary_sum.cpp)
satkit_folder(satkit_objects io/bytes
  byte_stream.cpp bytes.cpp characters.cpp compression.cpp decode.cpp draft.cpp output_file.cpp)
satkit_folder(satkit_objects io/read
  clause_lines_reader.cpp detect.cpp infix_reader.cpp kb_builder.cpp lexer.cpp list_reader.cpp
  names.cpp notes.cpp read.cpp sections.cpp sexpr_reader.cpp source.cpp written_literal.cpp)
satkit_folder(satkit_objects io/read/dimacs
  counting_comments.cpp dimacs_lines.cpp dimacs_reader.cpp dimacs_scanner.cpp name_comments.cpp)
satkit_folder(satkit_objects io/read/language
  box.cpp call_survey.cpp calls.cpp expand.cpp expression.cpp expression_builder.cpp
  expression_parser.cpp formula_compiler.cpp loop_run.cpp name_template.cpp scope.cpp words.cpp)
satkit_folder(satkit_objects io/read/pasted
  doubts.cpp folding.cpp labels.cpp latex.cpp name_survey.cpp paste.cpp)
satkit_folder(satkit_objects io/write write.cpp writers.cpp)
satkit_folder(satkit_objects generate pigeonhole.cpp problem.cpp queens.cpp random_sat.cpp)
satkit_folder(satkit_objects proof/write drat_writer.cpp)
satkit_folder(satkit_objects proof/check
  check_proof.cpp checker.cpp clause_index.cpp hint_log.cpp lemma_judge.cpp lrat_checker.cpp
  lrat_writer.cpp model_checker.cpp numbering.cpp pasted_model.cpp proof_parser.cpp proof_syntax.cpp
  propagator.cpp solver_output.cpp)
satkit_folder(satkit_objects textbook/truth_table
  clause_filter.cpp conditions.cpp formula_filter.cpp layout.cpp table.cpp truth_table.cpp
  worlds.cpp)
satkit_folder(satkit_objects textbook/dpll
  branching.cpp dpll.cpp dpll_search.cpp partial_model.cpp projection.cpp pure_symbols.cpp)
satkit_folder(satkit_objects textbook/walksat
  bit_kernels.cpp bit_walk.cpp walk_clauses.cpp walksat.cpp)
satkit_folder(satkit_objects textbook/resolution
  chaining.cpp clause_pool.cpp elimination.cpp resolution.cpp)
satkit_folder(satkit_objects engines/local
  ddfw.cpp focused_rules.cpp global_rules.cpp improve.cpp local_search.cpp plan.cpp repair.cpp
  starts.cpp strategies.cpp walk_input.cpp walker.cpp)
satkit_folder(satkit_objects engines/cdcl engine.cpp ipasir.cpp solver.cpp statistics.cpp)
satkit_folder(satkit_objects engines/cdcl/state
  arena.cpp collect.cpp database.cpp numbering.cpp propagate.cpp reconstruction.cpp)
satkit_folder(satkit_objects engines/cdcl/search
  analyze.cpp brancher.cpp eager_subsumption.cpp learn.cpp lucky.cpp minimize.cpp queue.cpp
  reduce.cpp rephase.cpp search.cpp share.cpp theory.cpp)
satkit_folder(satkit_objects engines/cdcl/simplify
  binaries.cpp congruence.cpp eliminate.cpp factor.cpp gates.cpp neighbourhood.cpp occurrences.cpp
  path_counts.cpp probe.cpp signature.cpp simplifier.cpp substitute.cpp subsume.cpp sweep.cpp
  vivify.cpp)
satkit_folder(satkit_objects engines/lookahead
  brancher.cpp lemmas.cpp lookahead.cpp prober.cpp residual.cpp search.cpp team.cpp trail.cpp
  weights.cpp)
satkit_folder(satkit_objects engines/cardinality
  cardinality.cpp clique.cpp counter_group.cpp explain.cpp literal_counts.cpp matching.cpp
  prober.cpp reduction.cpp refutation.cpp selection.cpp slots.cpp stated.cpp subset_group.cpp)
satkit_folder(satkit_objects engines/parity
  echelon.cpp elimination.cpp gauss_jordan.cpp parity.cpp recovery.cpp sum_proof.cpp)
satkit_folder(satkit_objects engines/symmetry
  candidates.cpp finder.cpp graph.cpp links.cpp orbit.cpp partition.cpp residual.cpp round.cpp
  symmetry.cpp)
satkit_folder(satkit_objects engines/portfolio
  engine_runner.cpp portfolio.cpp schedule.cpp solve.cpp specialists.cpp structure.cpp)
satkit_folder(satkit_objects reason/ask
  backbone.cpp kb_text.cpp oracle.cpp plain_clauses.cpp prover.cpp reasoner.cpp sentences.cpp)
satkit_folder(satkit_objects reason/explain
  arguments.cpp core_finder.cpp excerpt.cpp minimal_core.cpp refutation.cpp shorten.cpp
  unit_core.cpp)
satkit_folder(satkit_objects reason/explain/probing
  blocked.cpp candidates.cpp model_rotation.cpp probing.cpp world.cpp)
satkit_folder(satkit_objects reason/explain/tracing
  derivations.cpp learner.cpp propagator.cpp tracing_solver.cpp)
satkit_folder(satkit_objects reason/count count.cpp probability.cpp problem.cpp schedule.cpp)
satkit_folder(satkit_objects reason/count/numbers decimal.cpp number.cpp)
satkit_folder(satkit_objects reason/count/search
  annealing.cpp cache.cpp clause_splitter.cpp counter.cpp decomposition.cpp idle_variables.cpp
  learner.cpp priorities.cpp searches.cpp tree_splitter.cpp)
satkit_folder(satkit_objects reason/count/simplify
  definitions.cpp equivalences.cpp outputs.cpp simplify.cpp)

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

# The library with its private headers, for this project's executables and tests alone.
add_library(satkit_internal INTERFACE)
target_include_directories(satkit_internal INTERFACE .)
target_link_libraries(satkit_internal INTERFACE satkit)
