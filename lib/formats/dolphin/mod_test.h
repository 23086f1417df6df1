#pragma once

#include "base/strings.h"
#include "harness/harness.h"

namespace shaderbake::dolphin::samples {

inline const std::string metadata = R"({"assets": [
{"name": "mat", "data": {"": "m.material.json"}},
{"name": "sh", "data": {"metadata": "s.shader.json", "shader": "s.glsl"}}],
"features": [{"group": "Walls", "action": "custom_pipeline",
"action_data": {"passes": [{"pixel_material_asset": "mat"}]}}],
"groups": [{"name": "Walls", "targets": [
{"type": "draw_started", "texture_filename": "tex1_64x64_0123456789abcdef_14"}]}]}
)";

/// `before` is on line 1 and `body` on line 3.
inline std::string shader(const std::string& body, const std::string& before = "") {
    return before + "\nvec4 custom_main(in CustomShaderData data) {\n" + body + "\n}\n";
}

/// The items of either list start on line 2. A texture asset "pic" is there if a value names it.
inline testing::Files mod(const std::string& glsl, const std::string& properties = "", const std::string& values = "") {
    testing::Files files{{"all.txt", ""},
                         {"metadata.json", metadata},
                         {"m.material.json", "{\"shader_asset\": \"sh\", \"values\": [\n" + values + "]}"},
                         {"s.shader.json", "{\"properties\": [\n" + properties + "]}"},
                         {"s.glsl", glsl}};
    if (values.find("\"pic\"") != std::string::npos) {
        files["metadata.json"] = testing::replaced(
            metadata, "[\n", R"([{"name": "pic", "data": {"texture": "p.png"}},)" + std::string("\n"));
        files["p.png"] = "\x89PNG\r\n\x1a\n";
    }
    return files;
}

inline std::string property(const std::string& type, const std::string& name, const std::string& initial = "") {
    return R"({"code_name": ")" + name + R"(", "type": ")" + type + R"(", "description": "")" +
           (initial.empty() ? "" : R"(, "default": )" + initial) + "}";
}

inline std::string value(const std::string& type, const std::string& name, const std::string& json = "") {
    return R"({"code_name": ")" + name + R"(", "type": ")" + type + '"' +
           (json.empty() ? "" : R"(, "value": )" + json) + "}";
}

struct Verdict {
    int status;
    std::string messages;
    std::size_t faults = 0;

    bool says(const std::string& text) const { return messages.find(text) != std::string::npos; }
};

/// One draw is enough for most tests, and an eighth of the work.
inline Verdict checkMod(const testing::Files& files, const testing::Words& flags = {"--permutations", "default"}) {
    testing::Words arguments{"-O", "0"};
    arguments.insert(arguments.end(), flags.begin(), flags.end());
    const testing::Outcome result = testing::check(files, arguments);
    Verdict verdict{result.status, result.all()};
    for (const std::string_view line : split(verdict.messages, '\n'))
        if (line.find(": error") != std::string_view::npos || line.find(": warning") != std::string_view::npos)
            ++verdict.faults;
    return verdict;
}

} // namespace shaderbake::dolphin::samples
