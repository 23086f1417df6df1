#include "golden/rules.h"

#include "base/strings.h"
#include "program/codes.h"

#include <fmt/format.h>

namespace shaderbake::golden {

Rules Rules::of(const Json* project, Diagnostics& diagnostics) {
    Rules rules;
    const Json* json = project ? project->optional("golden", Json::Kind::Object, diagnostics) : nullptr;
    if (!json)
        return rules;
    json->allowOnly("images mustFail tolerance strayPixels size shape", diagnostics);
    const auto readSwitch = [&](std::string_view key, std::optional<bool>& value) {
        if (const Json* given = json->optional(key, Json::Kind::Boolean, diagnostics))
            value = given->isTrue();
    };
    const auto readCount = [&]<typename Count>(std::string_view key, Count& value, int least, int most) {
        const Json* given = json->optional(key, Json::Kind::Number, diagnostics);
        const auto number = given ? parseInteger(given->text) : std::nullopt;
        if (number && *number >= least && *number <= most)
            value = static_cast<Count>(*number);
        else if (given)
            diagnostics.report(codes::badValue, given->span,
                               fmt::format("\"{}\" must be a whole number from {} to {}", key, least, most));
    };
    readSwitch("images", rules.images);
    readSwitch("mustFail", rules.mustFail);
    readCount("tolerance", rules.tolerance, 0, 254);
    readCount("strayPixels", rules.strayPixels, 0, 1 << 20);
    readCount("size", rules.view.width, 1, 1024);
    rules.view.height = rules.view.width;
    if (const Json* shape = json->optional("shape", Json::Kind::String, diagnostics)) {
        rules.view.shape = preview::parseShape(shape->text);
        if (!rules.view.shape)
            diagnostics.report(codes::badValue, shape->span, "\"shape\" must be sphere, cube, quad, screen or filter");
    }
    return rules;
}

} // namespace shaderbake::golden
