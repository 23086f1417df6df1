// A game's use of the runtime header, built once against today's header and once against each release's.
// It may therefore use only what the first release had.
//
//     archive_reader ARCHIVE < QUERIES
//
// A query is a line of tab-separated fields: file, technique, signature, and then names and values of parameters.
// The answer is a line for each fact about that permutation, and an empty line.
#include <shaderbake_runtime.h>

#include <iostream>

namespace {

using namespace shaderbake::runtime;

template <typename... Fields>
void printFact(Stage stage, const Fields&... fields) {
    std::cout << static_cast<unsigned>(stage);
    ((std::cout << ' ' << fields), ...) << '\n';
}

void printShader(const Shader& shader) {
    for (const Code& code : shader.codes)
        printFact(shader.stage, "code", static_cast<unsigned>(code.target), code.entryPoint, detail::crc32(code.bytes));
    for (const Variable& v : shader.inputs)
        printFact(shader.stage, "inputs", v.name, v.type, v.location, v.arraySize, v.flat);
    for (const Variable& v : shader.outputs)
        printFact(shader.stage, "outputs", v.name, v.type, v.location, v.arraySize, v.flat);
    for (const Uniform& u : shader.uniforms)
        printFact(shader.stage, "uniform", u.name, u.type, u.binding, u.offset, u.arraySize, u.arrayStride,
                  u.matrixStride);
    for (const Resource& r : shader.resources)
        printFact(shader.stage, "resource", r.name, static_cast<unsigned>(r.kind), r.binding, r.mslIndex, r.hlslIndex,
                  r.arraySize, r.size);
}

Result<Permutation> lookUp(const Archive& archive, const std::string& query) {
    std::vector<std::string> fields(1);
    for (const char c : query) {
        if (c == '\t')
            fields.emplace_back();
        else
            fields.back() += c;
    }
    if (fields.size() < 3)
        return Error{ErrorCode::NoProgram, "malformed query: " + query};
    std::vector<Argument> arguments;
    for (std::size_t i = 3; i + 1 < fields.size(); i += 2)
        arguments.push_back({fields[i], fields[i + 1]});
    return archive.find({fields[0], fields[1], fields[2]}, arguments);
}

int fail(const Error& error) {
    std::cerr << error.message << '\n';
    return 1;
}

} // namespace

int main(int count, char** words) {
    const auto archive = Archive::open(count > 1 ? words[1] : "");
    if (!archive)
        return fail(archive.error);
    for (std::string query; std::getline(std::cin, query);) {
        const auto permutation = lookUp(*archive, query);
        if (!permutation)
            return fail(permutation.error);
        for (const Shader& shader : permutation->shaders)
            printShader(shader);
        std::cout << '\n';
    }
}
