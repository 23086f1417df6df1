// Jobs that only ask whether OpenGL would take some GLSL. Like a CompileJob, each is a plain value in and out.
#pragma once

#include "compile/job.h"

namespace shaderbake {

/// For glslang, by OpenGL's rules. It gives a CompileResult with no objects.
struct JudgeJob {
    glsl::Stage stage = glsl::Stage::Vertex;
    std::string source{};
    /// Loops and indices must fit Appendix A of GLSL ES 1.00, as WebGL 1 demands.
    bool hasMinimalLoops = false;
    /// As in CompileJob.
    bool hasDemotedConstants = false;

    template <typename Archive>
    void visit(Archive& archive) {
        archive(stage, source, hasMinimalLoops, hasDemotedConstants);
    }
};

/// For the machine's own driver, which compiles and links a whole program.
struct DriverJob {
    enum class Context { Compatibility, Core, Embedded };
    struct Shader {
        glsl::Stage stage = glsl::Stage::Vertex;
        std::string source{};

        template <typename Archive>
        void visit(Archive& archive) {
            archive(stage, source);
        }
    };

    Context context = Context::Core;
    std::vector<Shader> shaders{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(context, shaders);
    }
};

struct DriverResult {
    struct Complaint {
        /// Its index in the job, or their count for the linker.
        std::uint32_t shader = 0;
        /// 0 if unknown.
        std::uint32_t line = 0;
        std::string text{};

        template <typename Archive>
        void visit(Archive& archive) {
            archive(shader, line, text);
        }
    };

    /// Why there is no driver to ask. Empty if there is.
    std::string unavailable{};
    /// What the driver calls itself.
    std::string renderer{};
    std::vector<Complaint> complaints{};

    template <typename Archive>
    void visit(Archive& archive) {
        archive(unavailable, renderer, complaints);
    }
};

CompileResult judge(const JudgeJob& job);

/// Opens EGL when first called on a thread, and keeps its contexts for later calls.
DriverResult askDriver(const DriverJob& job);

/// The errors in a driver's log, whether it is in Mesa's form, NVIDIA's or that of the 3Dlabs compiler.
std::vector<DriverResult::Complaint> readDriverLog(std::string_view log, std::uint32_t shader);

} // namespace shaderbake
