# Writes version.cpp from VERSION and the contents of the files that sources.txt lists.
file(READ sources.txt sources)
foreach(source IN LISTS sources)
    file(SHA256 ${source} hash)
    string(APPEND hashes ${hash})
endforeach()
string(SHA256 fingerprint "${hashes}")
file(WRITE version.cpp "#include \"bake/version.h\"
std::string_view shaderbake::version() { return \"${VERSION}\"; }
std::string_view shaderbake::sourceFingerprint() { return \"${fingerprint}\"; }
")
