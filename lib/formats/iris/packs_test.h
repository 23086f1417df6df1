// Small shader packs for tests.
#pragma once

#include "harness/harness.h"
#include "testing/catch.h"

namespace shaderbake::iris {

/// Puts each file under shaders/. A stage gains a #version as its first line, unless it mentions one.
inline testing::Files packOf(const testing::Files& files) {
    testing::Files pack;
    for (const auto& [name, text] : files) {
        const bool isStage = name.ends_with("sh") && text.find("version") == std::string::npos;
        pack["shaders/" + name] = (isStage ? "#version 430 compatibility\n" : "") + text;
    }
    return pack;
}

inline testing::Outcome checkPack(const testing::Files& files, testing::Words flags = {}) {
    flags.insert(flags.begin(), "-j1");
    return testing::check(packOf(files), flags);
}

struct PackCase {
    std::string name;
    testing::Files files;
    int status;
    /// With none, the check must be silent.
    testing::Words says{};
};

inline void requireOutcome(const PackCase& test) {
    const testing::Outcome result = checkPack(test.files);
    INFO(test.name << "\n" << result.all());
    CHECK(result.status == test.status);
    for (const std::string& words : test.says)
        CHECK_THAT(result.all(), Catch::Contains(words));
    if (test.says.empty())
        CHECK(result.messages.empty());
}

inline const std::string plainDraw = "void main() { gl_FragData[0] = vec4(1.0); }\n";
inline const std::string oneThread = "layout(local_size_x = 1) in;\n";

} // namespace shaderbake::iris
