#include "cache/merge.h"

#include "base/errors.h"
#include "base/parallel.h"
#include "base/strings.h"
#include "cli/commands.h"
#include "cli/reporter.h"
#include "cli/shipping_flags.h"
#include "driver/session.h"
#include "driver/shipping.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::cli {
namespace {

class MergeCommand final : public Command {
public:
    CommandHelp help() const override {
        return {"merge", "Join the shards of 'build --shard' into one cache directory",
                "  shaderbake merge shard-1 shard-2 shard-3 shard-4 -o build/shaders\n"
                "  shaderbake merge shards/* -o build/shaders --archive build/shaders.sba"};
    }

    std::vector<Flag> flags() override {
        std::vector<Flag> own{{"DIR", "", "The output directory of each shard", &directories_},
                              {"-o,--output", "DIR", "The cache directory (.shaderbake)", &output_}};
        std::ranges::copy(shippingFlags(shipping_), std::back_inserter(own));
        return own;
    }

    ExitStatus run(const Console& console) override {
        if (directories_.empty())
            throw UsageError("name the directory of each shard, as in 'shaderbake merge shard-1 shard-2 -o out'");
        driver::validate(shipping_);
        const fs::path output = driver::cacheDirectory(output_);
        driver::requireApart({shipping_.archive, shipping_.header}, {output / manifestFileName});
        const ShardSet shards(directories_, availableCores());
        for (const std::string& fault : shards.faults())
            announce(console, "error", fault);
        if (!shards.faults().empty())
            return ExitStatus::InputErrors;

        Cache cache = Cache::inDirectory(output);
        const Manifest manifest = shards.mergeInto(cache);
        driver::ship(shipping_, cache);
        std::size_t permutations = 0;
        for (const BakedProgram& program : manifest.programs)
            permutations += program.permutations.size();
        console.out(fmt::format("Merged {} into {}: {}, {}, {}\n", countOf(shards.size(), "shard"),
                                printable(output.generic_string()), countOf(manifest.programs.size(), "program"),
                                countOf(permutations, "permutation"),
                                countOf(cache.index().jobsInManifest.size(), "distinct stage")));
        return ExitStatus::Success;
    }

private:
    std::vector<std::string> directories_;
    std::string output_;
    api::Shipping shipping_;
};

} // namespace

std::unique_ptr<Command> mergeCommand() {
    return std::make_unique<MergeCommand>();
}

} // namespace shaderbake::cli
