# The readers' fuzz targets. Every build replays the cases in tests/fuzz/cases; with clang and
# HAMCOVER_FUZZ, each folder there also becomes a libFuzzer program, fuzz_NAME.
option(HAMCOVER_FUZZ "Build the libFuzzer programs (needs clang and HAMCOVER_SANITIZE)" OFF)

file(GLOB fuzz_folders CONFIGURE_DEPENDS tests/fuzz/cases/*)

if(HAMCOVER_TESTS)
  add_executable(test_fuzz_cases tests/fuzz/replay.c tests/fuzz/targets.c)
  target_link_libraries(test_fuzz_cases PRIVATE hamcover_commands)
  file(GLOB fuzz_cases CONFIGURE_DEPENDS tests/fuzz/cases/*/*)
  add_test(NAME test_fuzz_cases COMMAND test_fuzz_cases ${fuzz_cases})
  set_tests_properties(test_fuzz_cases PROPERTIES LABELS unit)
endif()

if(HAMCOVER_FUZZ)
  if(NOT CMAKE_C_COMPILER_ID MATCHES Clang OR NOT HAMCOVER_SANITIZE)
    message(FATAL_ERROR "HAMCOVER_FUZZ needs CC=clang and -DHAMCOVER_SANITIZE=ON")
  endif()
  target_compile_options(hamcover_objects PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(hamcover_commands PRIVATE -fsanitize=fuzzer-no-link)
  foreach(folder ${fuzz_folders})
    get_filename_component(name ${folder} NAME)
    add_executable(fuzz_${name} tests/fuzz/entry.c tests/fuzz/targets.c)
    target_compile_definitions(fuzz_${name} PRIVATE FUZZ_TARGET="${name}")
    target_link_libraries(fuzz_${name} PRIVATE hamcover_commands)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
