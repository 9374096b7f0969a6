# hamcover-check, for a referee: these sources are all of it.
file(GLOB program_sources CONFIGURE_DEPENDS src/program/*.c)
add_executable(hamcover-check cli/referee/main.c ${program_sources}
  src/certificate/check.c src/certificate/read.c src/certificate/unpack.c
  src/base/clock.c src/base/error.c src/base/file.c src/base/memory.c src/base/text.c)
target_link_libraries(hamcover-check PRIVATE hamcover::gmp hamcover::jansson hamcover::zlib)
