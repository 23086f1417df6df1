#include "golden/names.h"

#include "base/hash.h"
#include "base/strings.h"

namespace shaderbake::golden {

std::string FileNames::take(std::string_view words) {
    // Two of these and a checkout's path must fit in the 260 characters that Windows allows.
    constexpr std::size_t longest = 64, hashDigits = 8;
    std::string name;
    for (const char c : words) {
        if (isWordCharacter(c) || c == '-' || c == '=' || c == '@' || c == '+')
            name += c;
        else if (c == '!')
            name += "no-";
        else if (c == ',' || c == ':')
            name += c == ',' ? '+' : '-';
        else if (c == '.' || c == '/')
            name += name.empty() ? '_' : '.';
        else if (!name.ends_with('+') && (c & 0xC0) != 0x80)
            name += '_';
    }
    if (isOneOf(toLower(split(name, '.')[0]), "con prn aux nul com1 com2 com3 com4 lpt1 lpt2 lpt3"))
        name.insert(0, "_");
    if (name.empty() || name.size() > longest || name.ends_with('.') || taken_.contains(toLower(name)))
        name = name.substr(0, longest - hashDigits - 1) + "~" + Hash::of(words).hex().substr(0, hashDigits);
    taken_.insert(toLower(name));
    return name;
}

} // namespace shaderbake::golden
