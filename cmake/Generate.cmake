# Sources that are written at configure time.
set(generated ${PROJECT_BINARY_DIR}/generated)

# Builds text files into the program: data/bounds.tsv becomes the zero-terminated array
# `const char hc_embedded_bounds_tsv[]`.
function(hamcover_embed result)
  file(GLOB_RECURSE inputs CONFIGURE_DEPENDS ${ARGN})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${inputs})
  set(outputs "")
  foreach(input ${inputs})
    get_filename_component(name ${input} NAME)
    string(MAKE_C_IDENTIFIER hc_embedded_${name} symbol)
    file(READ ${input} hex HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${hex}")
    file(CONFIGURE OUTPUT ${generated}/${symbol}.c CONTENT "const char @symbol@[] = {@bytes@0};\n")
    list(APPEND outputs ${generated}/${symbol}.c)
  endforeach()
  set(${result} ${outputs} PARENT_SCOPE)
endfunction()

# Writes ENTRY(name) for each file under a pattern, so that a method or a command is added by
# adding its file. The name is what `name_pattern` captures of the file's.
function(hamcover_list output name_pattern pattern)
  file(GLOB_RECURSE inputs CONFIGURE_DEPENDS ${pattern})
  set(entries "")
  foreach(input ${inputs})
    get_filename_component(stem ${input} NAME_WE)
    string(REGEX MATCH ${name_pattern} matched ${stem})
    string(APPEND entries "ENTRY(${CMAKE_MATCH_1})\n")
  endforeach()
  file(CONFIGURE OUTPUT ${generated}/${output} CONTENT "@entries@")
endfunction()

# Writes ENTRY(type, name, default, least, most, "meaning") for each row of the tuning table.
function(hamcover_tuning table)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(READ ${table} rows)
  string(REGEX REPLACE "^name[^\n]*\n" "" rows "${rows}")
  string(REGEX REPLACE "([^\t\n]+)\t([a-z]+)\t([^\t]+)\t([^\t]+)\t([^\t]+)\t([^\n]+)"
         "ENTRY(\\2, \\1, \\3, \\4, \\5, \"\\6\")" rows "${rows}")
  file(CONFIGURE OUTPUT ${generated}/tuning.inc CONTENT "@rows@")
endfunction()
