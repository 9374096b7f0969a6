# Run at build time: writes OUTPUT, with a hash of the files that the file LIST names.
file(READ ${LIST} sources)
set(hashes "")
foreach(source ${sources})
  file(SHA256 ${source} hash)
  string(APPEND hashes ${hash})
endforeach()
string(SHA256 hash "${hashes}")
file(WRITE ${OUTPUT} "const char hc_verifier_fingerprint[] = \"${hash}\";\n")
