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

target_link_options(test_api PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign)

# A program of each release, compiled against that release's header and run with today's library.
file(GLOB release_programs CONFIGURE_DEPENDS releases/*/program.c)
foreach(source ${release_programs})
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(release ${folder} NAME)
  add_executable(release_${release} ${source})
  target_link_libraries(release_${release} PRIVATE hamcover_shared)
  add_test(NAME release_${release} COMMAND release_${release} ${folder}/store)
  set_tests_properties(release_${release} PROPERTIES LABELS unit)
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
  add_test(NAME architecture COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/project/architecture.py
                                     ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endif()

add_test(NAME records COMMAND hamcover table --store ${PROJECT_SOURCE_DIR}/records --verify --quiet)
set_tests_properties(records PROPERTIES LABELS records COST 50)

# Each project/*.sh tests the project as a whole. The long ones start first.
set(project_tests "")
if(HAMCOVER_INSTALL AND NOT HAMCOVER_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  list(APPEND project_tests install)
endif()
if(HAMCOVER_FULL_TESTS)
  list(APPEND project_tests sanitizers lint aarch64 python)
endif()
foreach(name ${project_tests})
  add_test(NAME project_${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/project/${name}.sh
                                        ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(project_${name} PROPERTIES LABELS project COST 100 TIMEOUT 900)
endforeach()
