// The checks of one program that go beyond compiling it.
#pragma once

#include "formats/iris/bindings.h"
#include "permute/cover.h"

namespace shaderbake::iris {

/// For one thread at a time. The program must not change, but for its hazards, while this lives.
class Review {
public:
    struct Findings {
        std::vector<Touch> touches;
        Diagnostics faults;
    };

    Review(const Entry& entry, const Program& program, const Properties& properties,
           std::span<const FormatDirective> formats);

    const Entry& entry() const { return entry_; }
    const Program& program() const { return scripts_.program(); }

    /// Tries the few settings that between them enter the branches which change what the program binds or writes.
    std::vector<Hazard> findHazards();
    /// Null if the program is switched off.
    const Findings* under(const Preset& choices);
    /// Every setting that has been looked at.
    const std::map<Setting, Findings>& seen() const { return seen_; }
    /// The least that a player must change to switch the program off. Nothing if they cannot.
    std::optional<Preset> switchedOff();

private:
    const Findings& examine(const Setting& setting);
    const Diagnostic* shows(const Setting& setting, const std::string& fault);
    Hazard narrow(const Diagnostic& fault, Setting setting, const std::set<std::size_t>& suspects);

    const Entry& entry_;
    const Properties& properties_;
    std::span<const FormatDirective> formats_;
    Diagnostics scriptFaults_;
    ProgramScripts scripts_;
    BuiltinMacros builtins_;
    std::vector<Directives> directives_;
    Space space_;
    std::map<Setting, Findings> seen_;
};

} // namespace shaderbake::iris
