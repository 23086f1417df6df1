#include "cache/shared_cache.h"

#include "cache/action_result.h"
#include "testing/catch.h"
#include "testing/support.h"

namespace shaderbake::testing {
namespace {

constexpr std::array onlyMsl{Target::Msl};

CompileResult mslResult(std::string code, std::string entryPoint = "main0") {
    return {{}, {{Target::Msl, std::move(code), std::move(entryPoint)}}, {{0, 2}, {1}}};
}

/// The code, or else the warning.
std::string fetchFrom(const TemporaryFolder& folder, const Hash& key) {
    SharedCache cache({folder.path().string(), true});
    const auto result = cache.fetch(std::array{SharedCache::Wanted{key, onlyMsl}})[0];
    return result ? result->objects[0].content : cache.warning();
}

} // namespace

TEST_CASE("A record is the ActionResult of Bazel's protocol") {
    using namespace std::string_literals;
    const Hash hash = Hash::of("x");
    const std::string record = encodeActionResult(hash, 300);
    CHECK(record == "\x12\x4e\x0a\x05stage\x12\x45\x0a\x40" + hash.hex() + "\x10\xac\x02");
    CHECK(decodeActionResult("\x20\x00\x4a\x03\x0a\x01w"s + record) == hash);
    for (std::size_t size = 0; size < record.size(); ++size)
        CHECK(!decodeActionResult(record.substr(0, size)));
    CHECK(!decodeActionResult("\x12\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01"));
}

TEST_CASE("Nothing but a sound entry for the very key is taken from a shared cache") {
    const TemporaryFolder folder;
    const Hash key = Hash::of("key"), other = Hash::of("other");
    const auto publish = [&](const Hash& under, CompileResult result) {
        SharedCache({folder.path().string()}).publish({{under, std::move(result)}});
    };
    CHECK(fetchFrom(folder, key).empty());
    publish(key, mslResult("ours"));
    REQUIRE(fetchFrom(folder, key) == "ours");
    const std::string record = "ac/" + key.hex(), entry = "cas/" + decodeActionResult(folder.read(record))->hex();

    SECTION("changed content") {
        folder.write(entry, replaced(folder.read(entry), "ours", "evil"));
    }
    SECTION("a record that is not one") {
        folder.write(record, "<html>");
    }
    SECTION("another key's record") {
        publish(other, mslResult("theirs"));
        folder.write(record, folder.read("ac/" + other.hex()));
    }
    SECTION("an entry cut short, under its right hash") {
        const std::string cut = folder.read(entry).substr(0, 96);
        folder.write("cas/" + Hash::of(cut).hex(), cut);
        folder.write(record, encodeActionResult(Hash::of(cut), cut.size()));
    }
    SECTION("an entry point that would add lines to the index") {
        publish(key, mslResult("evil", "main\njob"));
    }
    SECTION("a target that was not asked for") {
        publish(key, {{}, {{Target::Glsl, "evil", "main"}}, {}});
    }
    CHECK_THAT(fetchFrom(folder, key), Catch::Contains("had 1 damaged stage"));
}

} // namespace shaderbake::testing
