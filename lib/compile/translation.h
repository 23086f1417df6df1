// What the translations through SPIRV-Cross share.
#pragma once

#include "compile/renamer.h"

#include <spirv_glsl.hpp>

#include <functional>

namespace shaderbake {

/// A compiler of SPIRV-Cross that tells how far it had got when it threw.
template <typename Compiler>
class Translator : public Compiler {
public:
    explicit Translator(const spirv::Module& module) : Compiler(module.words()) {}
    std::string textSoFar() const { return this->buffer.str(); }
};

/// A module that SPIRV-Cross refuses.
struct TranslationError {
    CompileFault fault;
};

/// Throws TranslationError. `textSoFar` is asked only then.
std::string runCompiler(spirv_cross::CompilerGLSL& compiler, const std::function<std::string()>& textSoFar,
                        Target target, const CompileJob& job);

/// Calls `translate` with the author's names kept clear of the target's, and again if that was needless for some.
CompiledObject withSafeNames(spirv::Module& module, const Vocabulary& vocabulary,
                             const std::function<CompiledObject()>& translate);

/// Whether any instruction reads a variable that is this built-in.
bool usesBuiltin(spirv::Module& module, spv::BuiltIn builtin);

} // namespace shaderbake
