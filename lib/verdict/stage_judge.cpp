#include "verdict/stage_judge.h"

#include "bake/compiler_faults.h"
#include "bake/provided_uniforms.h"
#include "bake/worker.h"
#include "base/parallel.h"
#include "verdict/extensions.h"
#include "verdict/glslang_text.h"
#include "verdict/stage_rules.h"
#include "verdict/varying_patches.h"

#include <algorithm>

namespace shaderbake::verdict {
namespace {

/// One view on its way through the judges.
class StageTask {
public:
    StageTask(BuildCases& build, BuildCases::View& view) : build_(&build), view_(&view) {}

    /// Makes the engine's text, and the job for it.
    void send() {
        sent_ = compiler().send(view_->stage, build_->cases[view_->firstCase].setting, faults_);
        writeJob(sent_.version);
    }

    /// Returns whether no earlier view of this build had the same text. Otherwise its work is done.
    bool claim() {
        KeyBuilder text;
        text.add("job", job_.key);
        for (const Diagnostic& fault : faults_.all())
            text.add("fault", fault.identity());
        for (const glsl::Extension& extension : sent_.code.extensions)
            text.add(extension.name.text, extension.behavior);
        const auto [entry, isNew] = build_->judgedByText.try_emplace(text.finish(), build_->judged.size());
        view_->judged = entry->second;
        if (isNew)
            judged_ = &build_->judged.emplace_back(JudgedStage{
                build_->cases[view_->firstCase].selected, sent_.version, sent_.versionWhere, {}, std::move(faults_)});
        return isNew;
    }

    /// Our own rules. glslang is spared a stage that they find an error in before it is parsed.
    void applyRules() {
        isCompilable_ = !judged_->faults.hasErrors();
        if (!isCompilable_)
            return;
        // What cannot be laid out for baking is nothing to a driver.
        Diagnostics ofBaking;
        glsl::Preprocessed copy;
        copy.tokens = sent_.code.tokens;
        copy.invariantAll = sent_.code.invariantAll;
        glsl::Interface io =
            glsl::analyze(std::move(copy), *sent_.source, {sent_.stage, sent_.version, {sent_.version}}, ofBaking).io;
        if (!ofBaking.hasErrors())
            judged_->io = std::move(io);
        checkStage(sent_, compiler().build().platform, variables(), judged_->faults);
        if (!judged_->io)
            return;
        // Where the version makes that an error, it has just been reported.
        if (judged_->faults.hasErrors())
            judged_->io->mainWithoutPosition = {};
        checkProvidedUniforms(compiler().program(), sent_.stage, *judged_->io, judged_->faults);
    }

    void submit(JobRunner& runner) {
        if (!isCompilable_)
            return;
        runner.warmUp(text_->output().directives.front().first);
        runner.add(job_);
    }

    /// If glslang refused the stage, and it uses extensions that glslang may lack, makes a job in which the version
    /// that has them stands in. The same if it names a varying that the engine declares for the next stage's sake.
    void reconsider(const JobRunner& runner, const api::JobLimits& limits) {
        const std::vector<CompileFault> faults = faultsOfJob(runner, limits);
        if (faults.empty())
            return;
        const glsl::Version raised = versionWithExtensions(sent_, text_->output().tokens, compiler().build().platform);
        const auto isUndeclared = [](const CompileFault& fault) { return fault.text.starts_with("undeclared"); };
        if ((std::ranges::any_of(faults, isUndeclared) && patchForNextStage()) || raised != sent_.version)
            writeJob(raised);
    }

    void placeFaults(const JobRunner& runner, const api::JobLimits& limits) {
        const Program& program = compiler().program();
        reportCompilerFaults(
            faultsOfJob(runner, limits),
            {text_->output(), program.stages[view_->stage], {sent_.version}, sent_.version, program.axes, variables()},
            judged_->faults);
    }

    const Hash& key() const { return job_.key; }

private:
    const EngineCompiler& compiler() const { return build_->compiler; }

    std::span<const glsl::Variable> variables() const {
        return judged_->io ? std::span<const glsl::Variable>(judged_->io->variables)
                           : std::span<const glsl::Variable>();
    }

    bool patchForNextStage() {
        const std::size_t next = view_->stage + 1;
        Diagnostics ofNextStage;
        return compiler().build().patchesVaryings && next < compiler().program().stages.size() &&
               patchVaryings(sent_, compiler().send(next, build_->cases[view_->firstCase].setting, ofNextStage));
    }

    void writeJob(glsl::Version version) {
        job_ = JobRunner::Job(encodeJob(text_.emplace(sent_, compiler(), version).job()));
    }

    std::vector<CompileFault> faultsOfJob(const JobRunner& runner, const api::JobLimits& limits) const {
        return isCompilable_ ? text_->asDriversSeeThem(resultOf(runner.outcomeOf(job_.key), limits).faults)
                             : std::vector<CompileFault>();
    }

    BuildCases* build_;
    BuildCases::View* view_;
    JudgedStage* judged_ = nullptr;
    Diagnostics faults_;
    EngineStage sent_{};
    std::optional<GlslangText> text_;
    JobRunner::Job job_;
    bool isCompilable_ = false;
};

void judgeBatch(std::span<StageTask> batch, JobRunner& runner, const BakeOptions& options, std::set<Hash>& keys) {
    parallelFor(batch.size(), options.jobs, [&](std::size_t i) {
        options.cancellation.throwIfRequested();
        batch[i].send();
    });
    std::vector<StageTask*> distinct;
    for (StageTask& task : batch) {
        keys.insert(task.key());
        if (task.claim())
            distinct.push_back(&task);
    }
    const auto forEachDistinct = [&](const auto& work) {
        parallelFor(distinct.size(), options.jobs, [&](std::size_t i) { work(*distinct[i]); });
    };
    const auto runJobs = [&] {
        for (StageTask* task : distinct)
            task->submit(runner);
        runner.runAdded();
    };
    forEachDistinct([](StageTask& task) { task.applyRules(); });
    runJobs();
    forEachDistinct([&](StageTask& task) { task.reconsider(runner, options.jobLimits); });
    runJobs();
    forEachDistinct([&](StageTask& task) { task.placeFaults(runner, options.jobLimits); });
}

} // namespace

void judgeStages(std::deque<BuildCases>& builds, JobRunner& runner, const BakeOptions& options,
                 const BakeObserver& observer, std::set<Hash>& keys) {
    std::vector<std::pair<BuildCases*, BuildCases::View*>> views;
    for (BuildCases& build : builds)
        for (BuildCases::View& view : build.views)
            views.emplace_back(&build, &view);
    // Enough to keep the workers busy, and few enough that their tokens fit in memory.
    const std::size_t batchSize = std::size_t{32} * options.jobs;
    for (std::size_t done = 0; done < views.size();) {
        std::vector<StageTask> batch;
        batch.reserve(batchSize);
        for (; done < views.size() && batch.size() < batchSize; ++done)
            batch.emplace_back(*views[done].first, *views[done].second);
        judgeBatch(batch, runner, options, keys);
        if (observer.progress)
            observer.progress(done, views.size());
    }
}

} // namespace shaderbake::verdict
