// Diagnostics as text, for people and for tools.
#pragma once

#include "base/diagnostic.h"

#include <shaderbake/result.h>

#include <optional>
#include <span>

namespace shaderbake {

using api::MessageFormat;

/// One document for all the diagnostics, written even if there are none.
constexpr bool isDocument(MessageFormat format) {
    return format == MessageFormat::Json || format == MessageFormat::Sarif;
}

struct MessageStyle {
    MessageFormat format = MessageFormat::Human;
    bool colors = false;
    /// For SARIF.
    std::string_view toolVersion{};
};

std::string formatMessages(std::span<const Diagnostic> diagnostics, const MessageStyle& style);

std::string_view nameOf(Severity severity);

} // namespace shaderbake
