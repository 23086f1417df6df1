// For tests of behaviour: build, check and emit through the public interface, and draw what is baked.
#pragma once

#include "harness/packs.h"
#include "harness/requests.h"
#include "render/draw.h"

namespace shaderbake::testing {

struct Outcome {
    /// api::Status, which is the exit status: 0 success, 1 errors in the files, 2 wrong usage, 3 failure.
    int status = 0;
    /// The diagnostics in the format that the options ask for, then the notices and the error, a line each.
    std::string messages;
    /// As in "Checked 1 program, 8 permutations, ...".
    std::string summary;
    /// What `emit` gave.
    std::string output;
    /// Why each stage had to be compiled, a line each.
    std::string explanations;
    std::size_t errors = 0, warnings = 0;

    std::string all() const { return output + summary + messages; }
};

/// Where a request runs: a folder of the test's, or one that is made of `files` for that request alone.
class Place {
public:
    /// Implicit, so that a test passes either as it is.
    Place(const TemporaryFolder& folder) : folder_(&folder) {}
    Place(const Files& files) : own_(std::in_place, files), folder_(&*own_) {}

    const TemporaryFolder& folder() const { return *folder_; }

private:
    std::optional<TemporaryFolder> own_;
    const TemporaryFolder* folder_;
};

/// Makes a folder the working directory for as long as it lives.
class ScopedDirectory {
public:
    explicit ScopedDirectory(const fs::path& folder) { fs::current_path(folder); }
    ~ScopedDirectory();
    ScopedDirectory(const ScopedDirectory&) = delete;
    ScopedDirectory& operator=(const ScopedDirectory&) = delete;

private:
    fs::path previous_ = fs::current_path();
};

/// Each runs with `place` as the working directory, as in `check(files, {"game", "-DGlow", "-t", "msl"})`.
Outcome build(const Place& place, const Words& words = {});
Outcome check(const Place& place, const Words& words = {});
Outcome emit(const Place& place, const Words& words = {});

/// The names of the programs that a build takes in, as in "M.j3md:Default@skinned". Throws if the build fails.
Words programsOf(const Place& place, const Words& words = {});

/// Skips the test without Vulkan and its validation layer. `draw` sees to that itself.
void skipUnlessCanDraw();

/// Builds with `words`, and draws the first program's default permutation, as pinned by -D, from the manifest
/// alone. `values` adds uniforms, textures, attributes and a size to a quad that fills the viewport, with identity
/// matrices. Throws if the build fails or the validation layer objects.
render::DrawResult draw(const Place& place, const Words& words, render::DrawCall values = {});

/// The one pixel of each output, rounded to four places, as in "0.5 0.25 1 1 | 0 0 0 1". A discarded one is all -1.
std::string drawPixel(const Files& files, const Words& words = {}, render::DrawCall values = {});

} // namespace shaderbake::testing
