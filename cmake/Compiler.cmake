# Language, warnings, sanitizers, and the flags of the vector kernels.
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_definitions(_DEFAULT_SOURCE _XOPEN_SOURCE=700)
include_directories(include src ${PROJECT_BINARY_DIR}/generated)

# Double-double arithmetic, and equal results on every path, need each operation rounded as written.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla
                    -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes -Wundef)
if(HAMCOVER_WERROR)
  add_compile_options(-Werror)
endif()
if(HAMCOVER_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(HAMCOVER_X86 ON)
  add_compile_definitions(HC_X86)
endif()
set(avx2_flags -mavx2 -mfma -mbmi -mbmi2 -mpopcnt)
set(avx512_flags ${avx2_flags} -mavx512f -mavx512cd -mavx512bw -mavx512dq -mavx512vl
                 -mprefer-vector-width=512)

# Finds the sources under a pattern. Those named for a vector path get its flags, on x86 only.
function(hamcover_sources result pattern)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${pattern})
  foreach(source ${sources})
    if(source MATCHES "_(avx2|avx512)\\.c$")
      if(HAMCOVER_X86)
        set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS "${${CMAKE_MATCH_1}_flags}")
      else()
        list(REMOVE_ITEM sources ${source})
      endif()
    endif()
  endforeach()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()
