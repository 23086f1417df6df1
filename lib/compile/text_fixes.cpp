#include "compile/text_fixes.h"

#include "base/strings.h"
#include "glsl/token.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace shaderbake {
namespace {

/// A brace that is open. SPIRV-Cross puts every body in braces.
struct OpenBrace {
    enum class Kind { Block, Loop, Switch };
    Kind kind;
    /// The keyword that it belongs to.
    const glsl::Token* keyword;
    bool isContinued = false;
};

} // namespace

std::string withoutContinueInSwitch(const std::string& hlsl) {
    if (hlsl.find("switch") == std::string::npos || hlsl.find("continue") == std::string::npos)
        return hlsl;
    const std::vector<glsl::Token> tokens = glsl::tokenize(hlsl);
    // By offset: how many bytes to take out, and what to put in.
    std::multimap<std::size_t, std::pair<std::size_t, std::string>> edits;
    std::vector<OpenBrace> open;
    std::map<const glsl::Token*, std::size_t> flags;
    const auto flagOf = [&](const OpenBrace& brace) {
        return fmt::format("spvContinue{}", flags.try_emplace(brace.keyword, flags.size()).first->second);
    };
    // The statement that continues the innermost loop from here.
    const auto continuation = [&]() -> std::string {
        const auto inner =
            std::find_if(open.rbegin(), open.rend(), [](auto& b) { return b.kind != OpenBrace::Kind::Block; });
        if (inner == open.rend() || inner->kind == OpenBrace::Kind::Loop)
            return "continue";
        inner->isContinued = true;
        return flagOf(*inner) + " = true; break";
    };
    const glsl::Token* keyword = nullptr;
    for (const glsl::Token& token : tokens) {
        if (token.isIdentifier() && isOneOf(token.text, "for while do switch if else case default")) {
            keyword = &token;
        } else if (token.is('{')) {
            using enum OpenBrace::Kind;
            const std::string_view word = keyword ? keyword->text : "if";
            open.push_back({word == "switch"                ? Switch
                            : isOneOf(word, "for while do") ? Loop
                                                            : Block,
                            std::exchange(keyword, nullptr)});
        } else if (token.is("continue")) {
            edits.emplace(token.offset, std::pair(token.text.size(), continuation()));
        } else if (token.is('}') && !open.empty()) {
            const OpenBrace closed = open.back();
            open.pop_back();
            if (closed.isContinued) {
                const std::size_t start = hlsl.rfind('\n', closed.keyword->offset) + 1;
                const std::string indent = hlsl.substr(start, closed.keyword->offset - start);
                edits.emplace(start, std::pair(0, fmt::format("{}bool {} = false;\n", indent, flagOf(closed))));
                edits.emplace(token.offset + 1, std::pair(0, fmt::format("\n{}if ({}) {{ {}; }}", indent,
                                                                         flagOf(closed), continuation())));
            }
        }
    }
    std::string result;
    std::size_t copied = 0;
    for (const auto& [offset, edit] : edits) {
        result.append(hlsl, copied, offset - copied).append(edit.second);
        copied = offset + edit.first;
    }
    return result.append(hlsl, copied);
}

std::string withCentroidIntrinsic(std::string hlsl) {
    constexpr std::string_view wrong = "EvaluateAttributeAtCentroid(", right = "EvaluateAttributeCentroid(";
    for (std::size_t at = 0; (at = hlsl.find(wrong, at)) != std::string::npos;)
        hlsl.replace(at, wrong.size(), right);
    return hlsl;
}

std::string withShortsAsBools(const std::string& msl) {
    std::string result;
    std::size_t copied = 0;
    for (const glsl::Token& token : glsl::tokenize(msl)) {
        if (isOneOf(token.text, "short short2 short3 short4")) {
            result.append(msl, copied, token.offset - copied).append("bool");
            copied = token.offset + std::string_view("short").size();
        }
    }
    return result.append(msl, copied);
}

std::string withOptionalFunctionConstants(std::string msl) {
    // constant int N_tmp [[function_constant(7)]];
    // constant int N = is_function_constant_defined(N_tmp) ? N_tmp : 2;
    constexpr std::string_view attribute = "[[function_constant(";
    for (std::size_t at = 0; (at = msl.find(attribute, at)) != std::string::npos;) {
        const std::size_t start = msl.rfind('\n', at) + 1, second = msl.find('\n', at) + 1;
        const std::size_t end = msl.find(";\n", second), value = msl.find(" : ", second) + 3;
        const auto between = [&](std::size_t from, std::size_t to) { return msl.substr(from, to - from); };
        const std::string both = fmt::format("#ifdef SHADERBAKE_FUNCTION_CONSTANTS\n{0};\n#else\n"
                                             "#ifndef SPIRV_CROSS_CONSTANT_ID_{1}\n"
                                             "#define SPIRV_CROSS_CONSTANT_ID_{1} {2}\n#endif\n"
                                             "{3} = SPIRV_CROSS_CONSTANT_ID_{1};\n#endif",
                                             between(start, end), between(at + attribute.size(), msl.find(')', at)),
                                             between(value, end), between(second, msl.find(" = ", second)));
        msl.replace(start, end + 1 - start, both);
        at = start + both.size();
    }
    return msl;
}

} // namespace shaderbake
