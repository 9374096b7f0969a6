# Finds the libraries, and names every missing one at once.
add_library(hamcover_dependencies INTERFACE)
set(missing_packages "")

# Defines the target hamcover::NAME.
function(hamcover_find name header library package)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${library})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    set(missing_packages "${missing_packages}\n  ${name} (Debian: ${package})" PARENT_SCOPE)
    return()
  endif()
  add_library(hamcover::${name} UNKNOWN IMPORTED)
  set_target_properties(hamcover::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endfunction()

hamcover_find(gmp gmp.h gmp libgmp-dev)
hamcover_find(mpfr mpfr.h mpfr libmpfr-dev)
hamcover_find(jansson jansson.h jansson libjansson-dev)
hamcover_find(zlib zlib.h z zlib1g-dev)
hamcover_find(nauty nauty/nausparse.h nauty libnauty2-dev)
if(HAMCOVER_TESTS)
  hamcover_find(cmocka cmocka.h cmocka "libcmocka-dev; or -DHAMCOVER_TESTS=OFF")
endif()
find_package(OpenMP COMPONENTS C)
if(NOT OpenMP_C_FOUND)
  string(APPEND missing_packages "\n  OpenMP (Debian: gcc, or libomp-dev for clang)")
endif()
if(missing_packages)
  message(FATAL_ERROR "hamcover needs these packages:${missing_packages}\n"
                      "On Debian and its relatives, run: scripts/setup.sh test")
endif()

find_package(Threads REQUIRED)
target_link_libraries(hamcover_dependencies INTERFACE hamcover::mpfr hamcover::gmp
  hamcover::jansson hamcover::zlib hamcover::nauty OpenMP::OpenMP_C Threads::Threads m)

# The header's word is not enough: the linker accepts this only if the library agrees.
include(CheckCSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES hamcover::nauty)
check_c_source_compiles("extern _Thread_local int readg_code; int main(void) { return readg_code; }"
                        HAMCOVER_NAUTY_THREAD_SAFE)
unset(CMAKE_REQUIRED_LIBRARIES)
if(HAMCOVER_NAUTY_THREAD_SAFE)
  target_compile_definitions(hamcover_dependencies INTERFACE HC_NAUTY_THREAD_SAFE)
endif()

if(HAMCOVER_OPENCL)
  find_package(OpenCL)
endif()
if(OpenCL_FOUND)
  target_link_libraries(hamcover_dependencies INTERFACE OpenCL::OpenCL)
  target_compile_definitions(hamcover_dependencies INTERFACE HC_OPENCL CL_TARGET_OPENCL_VERSION=120)
endif()
if(HAMCOVER_MPI)
  find_package(MPI QUIET COMPONENTS C)
endif()
