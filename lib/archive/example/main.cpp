// Finds one permutation in an archive, as an engine would, and checks it against the generated structs.
#include <shader_blocks.h>
#include <shaderbake_runtime.h>

#include <iostream>

using namespace shaderbake::runtime;

static int fail(std::string_view message) {
    std::cerr << message << '\n';
    return 1;
}

int main(int count, char** words) {
    const auto archive = Archive::open(count > 1 ? words[1] : "shaders.sba");
    if (!archive)
        return fail(archive.error.message);
    const auto water = archive->find({"Water.j3md"}, {{"Ripples", 12.0}});
    if (!water)
        return fail(water.error.message);

    const Shader* fragment = water->shader(Stage::Fragment);
    if (fragment->code(Target::Spirv)->bytes.substr(0, 4) != "\x03\x02\x23\x07")
        return fail("that is not SPIR-V");
    using Block = shaders::Water::Material;
    const Uniform* ripples = fragment->uniform("m_Ripples");
    if (!ripples || ripples->offset != offsetof(Block, m_Ripples) ||
        fragment->resource("Material")->size != sizeof(Block))
        return fail("the archive and the generated structs disagree");

    std::cout << fragment->code(Target::Msl)->bytes;
}
