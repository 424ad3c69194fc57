# GMP has no CMake package, and zstd not everywhere. This serves the build and the installed package,
# which may be optional, so what is not found is only listed in satkit_missing.
set(satkit_missing "")
foreach(satkit_library IN ITEMS gmp zstd)
  if(TARGET satkit::${satkit_library})
    continue()
  endif()
  string(TOUPPER ${satkit_library} satkit_prefix)
  find_library(${satkit_prefix}_LIBRARY ${satkit_library})
  find_path(${satkit_prefix}_INCLUDE_DIR ${satkit_library}.h)
  if(${satkit_prefix}_LIBRARY AND ${satkit_prefix}_INCLUDE_DIR)
    add_library(satkit::${satkit_library} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(satkit::${satkit_library} PROPERTIES
      IMPORTED_LOCATION ${${satkit_prefix}_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${${satkit_prefix}_INCLUDE_DIR})
  else()
    list(APPEND satkit_missing ${satkit_library})
  endif()
endforeach()
list(JOIN satkit_missing " and " satkit_missing)
