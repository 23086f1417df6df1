#include "formats/dolphin/dolphin.h"

#include "base/strings.h"
#include "formats/dolphin/asset_table.h"
#include "formats/dolphin/codes.h"
#include "formats/dolphin/dialect.h"
#include "formats/dolphin/features.h"
#include "formats/dolphin/material_program.h"
#include "formats/dolphin/mod_folder.h"
#include "formats/dolphin/textures.h"
#include "frontend/faults.h"

#include <fmt/format.h>

namespace shaderbake::dolphin {
namespace {

/// Follows the references from metadata.json to each material, its shader and its textures.
class ModLoader {
public:
    ModLoader(Pack& pack, const Json& metadata, const Reader& reader)
        : pack_(pack), metadata_(metadata), reader_(reader), diagnostics_(reader.diagnostics),
          assets_(metadata, reader) {}

    void run() {
        const std::size_t errorsBefore = diagnostics_.errorCount();
        reader_.reportMisspeltKeys(metadata_, "meta groups features assets");
        std::set<std::string> loaded;
        for (const Pipeline& pipeline : readFeatures(metadata_, reader_)) {
            if (pipeline.isRaster) {
                assets_.use(*pipeline.material, AssetTable::Kind::Any);
                setAside(Dialect::D, pipeline.material->span, "'material_asset'");
            } else if (loaded.insert(pipeline.material->text).second) {
                addProgram(*pipeline.material);
            }
        }
        // Past a fault or another dialect, there may be references that were not followed.
        assets_.checkTheRest(isUnderstood_ && diagnostics_.errorCount() == errorsBefore);
    }

private:
    void setAside(Dialect dialect, Span where, std::string_view sign) {
        reportOtherDialect({dialect, where, std::string(sign)}, diagnostics_);
        isUnderstood_ = false;
    }

    /// A material's faults count only if it is chosen.
    void addProgram(const Json& name) {
        const std::size_t before = pack_.programs.size();
        std::vector<Diagnostic> faults = collectFaults(diagnostics_, [&] { loadMaterial(name); });
        isUnderstood_ = isUnderstood_ && !hasErrors(faults);
        if (pack_.programs.size() == before && !hasErrors(faults))
            return SharedFaults(std::move(faults)).addTo(diagnostics_);
        if (pack_.programs.size() == before)
            pack_.programs.push_back({.file = std::string(metadataName), .technique = name.text});
        pack_.programs.back().faultsIfChosen = std::move(faults);
    }

    void loadMaterial(const Json& name) {
        const Json* files = assets_.use(name, AssetTable::Kind::Material);
        const auto material = files ? reader_.object(files->items[0]) : std::nullopt;
        if (!material)
            return;
        const Json* shaderName = material->required("shader_asset", Json::Kind::String, diagnostics_);
        if (shaderName && assets_.isRasterShader(shaderName->text))
            return setAside(Dialect::D, shaderName->span, "a shader asset with 'vertex_shader' and 'pixel_shader'");

        const Json* shaderFiles = shaderName ? assets_.use(*shaderName, AssetTable::Kind::Shader) : nullptr;
        const auto shader = shaderFiles ? reader_.object(*shaderFiles->find("metadata")) : std::nullopt;
        const SourceFile* source = shaderFiles ? reader_.text(*shaderFiles->find("shader")) : nullptr;
        const auto code = source ? std::make_unique<const ShaderCode>(*source) : nullptr;
        const DialectSign sign = code ? findDialect(*code, shader ? &*shader : nullptr) : DialectSign{};
        if (sign.dialect == Dialect::A || sign.dialect == Dialect::D)
            return setAside(sign.dialect, sign.where, sign.what);

        const auto values = readProperties(*material, PropertyOwner::Material, reader_);
        const auto properties = shader ? readProperties(*shader, PropertyOwner::Shader, reader_) : std::nullopt;
        std::vector<Property> given = values.value_or(std::vector<Property>{});
        if (values && properties)
            given = matchProperties(*properties, *values, material->find("values")->nameSpan, diagnostics_);
        else if (properties)
            for (const Property& property : *properties)
                given.push_back({property.name, property.where, property.type, nullptr});
        checkTextures(given);
        if (!code || !properties)
            return;
        checkNamesOccur(*properties, *source);
        if (auto program = makeProgram(*code, sign.dialect, given, diagnostics_)) {
            program->file = metadataName;
            program->technique = name.text;
            pack_.programs.push_back(std::move(*program));
        }
    }

    void checkTextures(std::span<const Property> given) {
        for (const Property& property : given)
            if (property.type && property.type->isSampler() && property.value &&
                property.value->kind == Json::Kind::String && !property.isEmptyTexture())
                if (const Json* files = assets_.use(*property.value, AssetTable::Kind::Texture))
                    checkTexture(*files, property, reader_);
    }

    /// Dolphin searches the plain text, so a comment counts.
    void checkNamesOccur(std::span<const Property> properties, const SourceFile& source) {
        for (const Property& property : properties)
            if (source.text().find(property.name) == std::string::npos)
                diagnostics_
                    .report(codes::mismatch, property.where,
                            fmt::format("'{}' is nowhere in {}, so Dolphin refuses the shader", property.name,
                                        source.path()))
                    .withHelp("remove the property, or name it in the code or in a comment");
    }

    Pack& pack_;
    const Json& metadata_;
    const Reader& reader_;
    Diagnostics& diagnostics_;
    AssetTable assets_;
    bool isUnderstood_ = true;
};

std::optional<Claim> claimMod(const AssetRoot& tree, const std::string& file) {
    const std::size_t nameStart = file.rfind('/') + 1;
    if (std::string_view(file).substr(nameStart) != metadataName || !looksLikeMod(tree, file.substr(0, nameStart)))
        return std::nullopt;
    return Claim{.root = file.substr(0, nameStart > 0 ? nameStart - 1 : 0)};
}

/// Each mod is a pack of its own, so there is one file.
void loadMod(Pack& pack, std::span<const std::string> files, const LoadOptions& /*options*/, Diagnostics& diagnostics) {
    const Reader reader{pack.assets, diagnostics};
    const std::size_t programsBefore = pack.programs.size();
    if (const auto metadata = reader.object({.kind = Json::Kind::String, .text = files[0]})) {
        ModLoader(pack, *metadata, reader).run();
        if (!namesAGame(*pack.assets.roots().front()))
            diagnostics.report(codes::ignored, metadata->span, "Dolphin offers this mod for no game")
                .withHelp("add an empty all.txt, or one named for the game's id such as GALE01.txt, to its folder");
    }
    if (pack.programs.size() == programsBefore)
        ++pack.otherFiles;
}

} // namespace

FrontEnd frontEnd() {
    return {"Dolphin graphics mods", claimMod, loadMod, codes::all};
}

} // namespace shaderbake::dolphin
