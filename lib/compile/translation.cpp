#include "compile/translation.h"

#include "base/strings.h"

#include <algorithm>

namespace shaderbake {
namespace {

/// The number in the last `#line` of the text, or 0.
std::uint32_t lastLineIn(std::string_view text) {
    const std::size_t directive = text.rfind("#line ");
    if (directive == std::string_view::npos)
        return 0;
    return static_cast<std::uint32_t>(parseInteger(splitWords(text.substr(directive, 32))[1]).value_or(0));
}

} // namespace

std::string runCompiler(spirv_cross::CompilerGLSL& compiler, const std::function<std::string()>& textSoFar,
                        Target target, const CompileJob& job) {
    auto options = compiler.get_common_options();
    options.vertex.flip_vert_y = job.flipsY;
    // Only a module that is compiled again to place a fault has any lines.
    options.emit_line_directives = true;
    compiler.set_common_options(options);
    try {
        return compiler.compile();
    } catch (const spirv_cross::CompilerError& error) {
        throw TranslationError{{CompileFault::Kind::Translation, lastLineIn(textSoFar()), std::string(nameOf(target)),
                                std::string(trim(error.what()))}};
    }
}

CompiledObject withSafeNames(spirv::Module& module, const Vocabulary& vocabulary,
                             const std::function<CompiledObject()>& translate) {
    spirv::Renamer renamer(module, vocabulary);
    CompiledObject object = translate();
    return renamer.restoreHarmless(object.content) ? translate() : object;
}

bool usesBuiltin(spirv::Module& module, spv::BuiltIn builtin) {
    bool isUsed = false;
    for (const spirv::Id variable : module.variables(spv::StorageClassInput))
        if (module.decoration(variable, spv::DecorationBuiltIn) == builtin)
            spirv::rewriteInstructions(module, [&](const spirv::Instruction& each, spirv::Builder&) {
                isUsed = isUsed || ((each.op == spv::OpLoad || each.isAccessChain()) && each.operands[0] == variable);
            });
    return isUsed;
}

} // namespace shaderbake
