// Fuzzes text decoding, the tokenizer and the preprocessor. Every token must lead back to the source.
#include "glsl/preprocessor.h"

#include "base/decode.h"

using namespace shaderbake;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const SourceFile file("source", "source", decodeText({reinterpret_cast<const char*>(data), size}).value_or(""));
    const MappedText text(file);
    Diagnostics diagnostics;
    const glsl::Script script(text, diagnostics);
    const auto rules = size % 2 == 0 ? glsl::PreprocessorRules::Glsl : glsl::PreprocessorRules::C;
    const glsl::Preprocessed result = glsl::preprocess(script, {}, rules, diagnostics);
    for (const glsl::Token& token : result.tokens)
        if (token.text.empty() || script.origin(token).file != &file)
            std::abort();
    return 0;
}
