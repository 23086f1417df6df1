// An OpenGL context with no window, through an EGL that is opened at run time. We need so little of EGL and OpenGL
// that it is declared here, and building needs neither's headers.
#pragma once

#include "compile/judge_job.h"
#include "platform/shared_library.h"

namespace shaderbake {

class OpenGlContext {
public:
    /// Throws EnvironmentError, with what to install.
    explicit OpenGlContext(DriverJob::Context kind);

    /// For the calling thread. Throws EnvironmentError.
    void makeCurrent() const;

    /// One of OpenGL's functions.
    template <typename Signature>
    Signature* function(const char* name) const {
        return reinterpret_cast<Signature*>(findFunction(name));
    }

private:
    using AnyFunction = void (*)();
    AnyFunction findFunction(const char* name) const;
    void* openDisplay() const;

    platform::SharedLibrary egl_;
    unsigned api_;
    /// Never destroyed: at a thread's or the process's end, the driver may be gone already.
    void *display_ = nullptr, *context_ = nullptr;
};

} // namespace shaderbake
