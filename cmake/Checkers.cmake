# hamcover-check, the stand-alone checker of certificates: these sources are all of it.
file(GLOB_RECURSE certificate_sources CONFIGURE_DEPENDS src/certificate/*.c)
list(FILTER certificate_sources EXCLUDE REGEX "/(save|write|lean)\\.c$")
add_executable(hamcover-check checkers/certificate/main.c ${certificate_sources}
  src/base/clock.c src/base/error.c src/base/file.c src/base/memory.c src/base/text.c)
target_link_libraries(hamcover-check PRIVATE hamcover::gmp hamcover::jansson hamcover::zlib m)

# hamcover-check-code, the same for codes: one file, and no library.
add_executable(hamcover-check-code checkers/code/main.c)
