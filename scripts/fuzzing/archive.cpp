// Fuzzes the runtime's archive loader. The size and checksum are put right, or no mutation would get past them.
#include "runtime/shaderbake_runtime.h"

#include <cstring>

using namespace shaderbake::runtime;

namespace {

void seal(std::vector<char>& bytes) {
    constexpr std::size_t checksumAt = 12, sizeAt = 16;
    const auto size = static_cast<std::uint32_t>(bytes.size());
    if (size < sizeAt + sizeof size)
        return;
    std::memcpy(&bytes[sizeAt], &size, sizeof size);
    const std::uint32_t checksum = detail::crc32({&bytes[sizeAt], size - sizeAt});
    std::memcpy(&bytes[checksumAt], &checksum, sizeof checksum);
}

void requireTerminatedCode(const Result<Permutation>& found) {
    if (!found)
        return;
    for (const Shader& shader : found->shaders)
        for (const Code& code : shader.codes)
            if (*(code.bytes.data() + code.bytes.size()) != '\0')
                std::abort();
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    std::vector<char> bytes(data, data + size);
    seal(bytes);
    const Result<Archive> archive = Archive::fromBytes(std::move(bytes));
    if (!archive)
        return 0;
    for (const Program& program : archive->programs) {
        requireTerminatedCode(archive->find(program.name));
        for (const Axis& axis : program.axes)
            for (const Value& value : {Value(), Value(true), Value(2), Value(axis.values.back().text)})
                requireTerminatedCode(program.find({{axis.name, value}}));
    }
    return 0;
}
