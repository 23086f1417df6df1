// What the probes that run under Wine share.
#pragma once

#include <windows.h>

/// Holds one reference to a COM object.
template <class T>
class Com {
public:
    Com() = default;
    Com(const Com&) = delete;
    Com& operator=(const Com&) = delete;
    ~Com() {
        if (object_)
            object_->Release();
    }

    T* operator->() const { return object_; }
    T* get() const { return object_; }
    T** address() { return &object_; }
    void** untypedAddress() { return reinterpret_cast<void**>(&object_); }

private:
    T* object_ = nullptr;
};

/// Makes a crash end the process at once. Wine would otherwise start its debugger, and the caller would wait.
inline void exitOnCrash() {
    SetUnhandledExceptionFilter([](EXCEPTION_POINTERS*) -> LONG {
        TerminateProcess(GetCurrentProcess(), 1);
        return EXCEPTION_EXECUTE_HANDLER;
    });
}
