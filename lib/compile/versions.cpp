#include "compile/versions.h"

#include <fmt/format.h>
#include <glslang/Public/ShaderLang.h>
#include <spirv-tools/libspirv.h>

#if __has_include(<spirv_cross_c.h>)
#include <spirv_cross_c.h>
#endif

namespace shaderbake {
namespace {

std::string spirvCrossVersion() {
#ifdef SPVC_C_API_VERSION_MAJOR
    return fmt::format("{}.{}.{}", SPVC_C_API_VERSION_MAJOR, SPVC_C_API_VERSION_MINOR, SPVC_C_API_VERSION_PATCH);
#else
    // It was built without its C interface.
    return "unnumbered";
#endif
}

} // namespace

std::map<std::string, std::string> compilerVersions() {
    const glslang::Version glslang = glslang::GetVersion();
    return {{"glslang", fmt::format("{}.{}.{}{}", glslang.major, glslang.minor, glslang.patch, glslang.flavor)},
            {"SPIRV-Tools", spvSoftwareVersionString()},
            {"SPIRV-Cross", spirvCrossVersion()}};
}

Hash compilerFingerprint() {
    KeyBuilder key;
    key.add("linked", linkedLibrariesHash());
    // glslang and SPIRV-Tools may be shared libraries, which can be replaced after linking, so they are asked too.
    for (const auto& [library, version] : compilerVersions())
        key.add(library, version);
    return key.add("commit", spvSoftwareVersionDetailsString()).finish();
}

} // namespace shaderbake
