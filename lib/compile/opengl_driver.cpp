#include "base/errors.h"
#include "base/strings.h"
#include "compile/opengl_context.h"

#include <array>
#include <charconv>
#include <map>

namespace shaderbake {
namespace {

namespace gl {
constexpr unsigned renderer = 0x1F01, compileStatus = 0x8B81, linkStatus = 0x8B82, infoLogLength = 0x8B84;
/// In the order of glsl::Stage.
constexpr std::array<unsigned, 6> shaderTypes{0x8B31, 0x8E88, 0x8E87, 0x8DD9, 0x8B30, 0x91B9};
} // namespace gl

/// The names of the functions that ask about a shader, or about a program.
struct ObjectQueries {
    const char *parameter, *log;
    unsigned status;
};

void collectComplaints(const OpenGlContext& context, unsigned object, const ObjectQueries& queries, std::size_t shader,
                       DriverResult& result) {
    const auto parameter = [&](unsigned name) {
        int value = 0;
        context.function<void(unsigned, unsigned, int*)>(queries.parameter)(object, name, &value);
        return value;
    };
    if (parameter(queries.status) != 0)
        return;
    int length = parameter(gl::infoLogLength);
    std::string log(static_cast<std::size_t>(length), '\0');
    context.function<void(unsigned, int, int*, char*)>(queries.log)(object, length, &length, log.data());
    log.resize(static_cast<std::size_t>(length));
    for (DriverResult::Complaint& complaint : readDriverLog(log, static_cast<std::uint32_t>(shader)))
        result.complaints.push_back(std::move(complaint));
}

void compileAndLink(const OpenGlContext& context, const DriverJob& job, DriverResult& result) {
    const auto call = [&](const char* name, unsigned object) { context.function<void(unsigned)>(name)(object); };
    const unsigned program = context.function<unsigned()>("glCreateProgram")();
    for (std::size_t index = 0; index < job.shaders.size(); ++index) {
        const unsigned type = gl::shaderTypes[static_cast<std::size_t>(job.shaders[index].stage)];
        const unsigned shader = context.function<unsigned(unsigned)>("glCreateShader")(type);
        const char* text = job.shaders[index].source.c_str();
        context.function<void(unsigned, int, const char**, const int*)>("glShaderSource")(shader, 1, &text, nullptr);
        call("glCompileShader", shader);
        collectComplaints(context, shader, {"glGetShaderiv", "glGetShaderInfoLog", gl::compileStatus}, index, result);
        context.function<void(unsigned, unsigned)>("glAttachShader")(program, shader);
        // It lives on for as long as it is attached.
        call("glDeleteShader", shader);
    }
    if (result.complaints.empty() && !job.shaders.empty()) {
        call("glLinkProgram", program);
        collectComplaints(context, program, {"glGetProgramiv", "glGetProgramInfoLog", gl::linkStatus},
                          job.shaders.size(), result);
    }
    call("glDeleteProgram", program);
}

} // namespace

std::vector<DriverResult::Complaint> readDriverLog(std::string_view log, std::uint32_t shader) {
    std::vector<DriverResult::Complaint> complaints;
    for (std::string_view line : split(log, '\n')) {
        // "0:12(3): error: text", "0(12) : error C1008: text", "ERROR: 0:12: text" or "error: text".
        const std::size_t label = toLower(line).find("error");
        if (label == std::string::npos || toLower(line.substr(0, label)).find("warning") != std::string::npos)
            continue;
        std::string_view text = trim(line.substr(line.find(':', label) + 1));
        const std::string_view place = label > 0 ? line : text;
        DriverResult::Complaint complaint{shader};
        if (place.starts_with("0:") || place.starts_with("0("))
            std::from_chars(place.data() + 2, place.data() + place.size(), complaint.line);
        if (label == 0 && complaint.line > 0)
            text = trim(text.substr(text.find(':', 2) + 1));
        complaint.text = text;
        complaints.push_back(std::move(complaint));
    }
    if (complaints.empty())
        complaints.push_back({shader, 0, trim(log).empty() ? "it gives no reason" : std::string(trim(log))});
    return complaints;
}

DriverResult askDriver(const DriverJob& job) {
    // A context belongs to one thread, and takes longer to make than a program takes to link.
    thread_local std::map<DriverJob::Context, OpenGlContext> contexts;
    DriverResult result;
    try {
        const OpenGlContext& context = contexts.try_emplace(job.context, job.context).first->second;
        context.makeCurrent();
        const char* renderer = context.function<const char*(unsigned)>("glGetString")(gl::renderer);
        result.renderer = renderer ? renderer : "unnamed";
        compileAndLink(context, job, result);
    } catch (const EnvironmentError& error) {
        result.unavailable = error.what();
    }
    return result;
}

} // namespace shaderbake
