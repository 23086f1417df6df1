// A target that links to the executable is given its import library, and a linker writes one only if something is
// exported. Nothing calls this, so no symbol is ever bound to the executable.
extern "C" __declspec(dllexport) void shaderbakeUnusedExport() {}
