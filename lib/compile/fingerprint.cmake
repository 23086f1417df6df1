# Writes linked_libraries.cpp from the contents of LIBRARIES.
foreach(library IN LISTS LIBRARIES)
    file(SHA256 ${library} hash)
    string(APPEND hashes ${hash})
endforeach()
string(SHA256 fingerprint "${hashes}")
file(WRITE linked_libraries.cpp "#include \"compile/versions.h\"
std::string_view shaderbake::linkedLibrariesHash() { return \"${fingerprint}\"; }
")
