// One frame of a dimension: its passes in order, what each reads and writes, and the barriers between them.
#pragma once

#include "formats/iris/pipeline_checks.h"

namespace shaderbake::iris {

struct Flow {
    /// A program, or all the geometry programs of one phase, whose order is not fixed.
    struct Step {
        std::string name{};
        /// By an index into `resources`.
        std::map<std::size_t, Access> accesses{};
        bool followsBarrier = true;
    };
    struct Section {
        std::string title{};
        std::vector<Step> steps{};

        /// The resources that its steps use, in order.
        std::set<std::size_t> rows() const;
    };

    std::vector<std::string> resources{};
    std::vector<Section> sections{};
};

Flow deriveFlow(const Dimension& dimension, const Properties& properties, const Preset& choices);

std::string drawFlowAsText(const Flow& flow);
std::string drawFlowAsSvg(const Flow& flow, std::string_view title);

} // namespace shaderbake::iris
