// Bakes a material that exists only in memory, and bakes it again after each edit, as an editor would.
// Give it the path of the shaderbake executable to compile in worker processes instead of threads.
#include <shaderbake/shaderbake.h>
#include <shaderbake_runtime.h>

#include <iostream>

namespace api = shaderbake::api;
namespace runtime = shaderbake::runtime;

namespace {

const char* const definition = R"(MaterialDef Glow {
    MaterialParameters {
        Color Tint
        Boolean Dimmed
    }
    Technique {
        VertexShader GLSL100 : Glow.vert
        FragmentShader GLSL100 : Glow.frag
        Defines {
            DIMMED : Dimmed
        }
    }
})";

const char* const vertexSource = R"(attribute vec3 inPosition;
void main() {
    gl_Position = vec4(inPosition, 1.0);
})";

const char* const fragmentSource = R"(uniform vec4 m_Tint;
void main() {
    gl_FragColor = m_Tint;
#ifdef DIMMED
    gl_FragColor *= 0.25;
#endif
})";

/// Prints the dimmed permutation's fragment stage, or else what is wrong.
bool bakeAndShow(api::Baker& baker, const api::BuildRequest& request) {
    const api::BuildResult result = baker.build(request);
    std::cerr << api::formatDiagnostics(result.diagnostics);
    if (!result.succeeded()) {
        std::cerr << result.error << '\n';
        return false;
    }
    std::cout << "compiled " << result.statistics.compiled << " of " << result.statistics.stages << " stages\n";

    const auto archive = runtime::Archive::fromBytes({result.archive.begin(), result.archive.end()});
    if (!archive) {
        std::cerr << archive.error.message << '\n';
        return false;
    }
    const auto dimmed = archive->find({"Glow.j3md"}, {{"Dimmed", true}});
    if (!dimmed) {
        std::cerr << dimmed.error.message << '\n';
        return false;
    }
    std::cout << dimmed->shader(runtime::Stage::Fragment)->code(runtime::Target::Hlsl)->bytes;
    return true;
}

void replace(std::string& text, const std::string& from, const std::string& to) {
    text.replace(text.find(from), from.size(), to);
}

} // namespace

int main(int count, char** words) {
    api::Baker baker(count > 1 ? api::processExecutor(words[1]) : api::threadExecutor());

    api::BuildRequest request;
    request.files = {{"Glow.j3md", definition}, {"Glow.vert", vertexSource}, {"Glow.frag", fragmentSource}};
    request.options = {{"targets", "spirv,hlsl"}};
    request.inMemory = true;
    if (!bakeAndShow(baker, request))
        return 1;

    // A mistake comes back as a diagnostic, at its line and with the setting that shows it.
    replace(request.files["Glow.frag"], "0.25", "strength");
    if (bakeAndShow(baker, request))
        return 1;

    // The Baker remembers the other stages, so only the one that changed is compiled.
    replace(request.files["Glow.frag"], "strength", "0.75");
    return bakeAndShow(baker, request) ? 0 : 1;
}
