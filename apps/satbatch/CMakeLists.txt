find_package(LibLZMA REQUIRED)

# The report's page is compiled in, so that satbatch needs no files beside it.
foreach(part IN ITEMS report.html report.css report_runs.js report_plots.js report_table.js)
  string(REPLACE . _ name ${part})
  file(READ report/${part} ${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/${part})
endforeach()
configure_file(report/page_text.hpp.in page_text.hpp @ONLY)

# All but the command lines, so that tests can link it.
add_library(satkit_batch STATIC)
satkit_sources(satkit_batch */*.cpp)
target_include_directories(satkit_batch PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(satkit_batch
  PUBLIC satkit_app_common
  PRIVATE LibLZMA::LibLZMA nlohmann_json::nlohmann_json)
