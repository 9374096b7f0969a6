# Each test_*.c is a cmocka program, and each cli/test_*.py drives the command as a user would.
set(environment HAMCOVER=$<TARGET_FILE:hamcover> HAMCOVER_REFERENCE=${HAMCOVER_REFERENCE}
                OMP_WAIT_POLICY=passive)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC hamcover_static hamcover::cmocka)

file(GLOB unit_tests CONFIGURE_DEPENDS test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit ENVIRONMENT "${environment}")
endforeach()

find_package(Python3 COMPONENTS Interpreter)
if(Python3_FOUND AND NOT CMAKE_CROSSCOMPILING)
  file(GLOB command_tests CONFIGURE_DEPENDS cli/test_*.py)
  foreach(script ${command_tests})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME cli_${name} COMMAND Python3::Interpreter -B ${script})
    set_tests_properties(cli_${name} PROPERTIES LABELS cli ENVIRONMENT "${environment}"
                                                SKIP_RETURN_CODE 77)
  endforeach()
endif()
