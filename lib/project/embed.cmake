# Writes builtin_files.cpp with every file under FOLDER.
file(GLOB_RECURSE files RELATIVE ${FOLDER} ${FOLDER}/*)
foreach(name IN LISTS files)
    file(READ ${FOLDER}/${name} hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
    string(APPEND entries "    {\"${name}\", \"${escaped}\"},\n")
endforeach()
file(WRITE builtin_files.cpp "#include \"project/builtin_files.h\"
static constexpr shaderbake::BuiltinFile files[]{
${entries}};
std::span<const shaderbake::BuiltinFile> shaderbake::builtinFiles() { return files; }
")
