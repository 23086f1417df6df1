// Compiles HLSL with one of Microsoft's DLLs: compile_hlsl.exe fxc|dxc DLL
//
// A request is "PROFILE ENTRY_POINT SOURCE". The answer has "ok" and "log", and from FXC also "bytecode" and
// "reflection", which is what D3DReflect reports.
#include "hex.h"
#include "windows_probe.h"

#include <d3d11shader.h>
#include <d3dcompiler.h>

#include <iostream>
#include <sstream>

namespace {

struct Request {
    std::string profile, entryPoint, source;
};

// MinGW has no dxcapi.h. These are the parts of its interfaces that are called here.
struct DxcBuffer {
    const void* data;
    SIZE_T size;
    UINT encoding;
};
struct IDxcOperationResult : IUnknown {
    virtual HRESULT WINAPI GetStatus(HRESULT* status) = 0;
    virtual HRESULT WINAPI GetResult(ID3DBlob** code) = 0;
    virtual HRESULT WINAPI GetErrorBuffer(ID3DBlob** log) = 0;
};
struct IDxcCompiler3 : IUnknown {
    virtual HRESULT WINAPI Compile(const DxcBuffer* source, LPCWSTR* arguments, UINT32 count, void* includes,
                                   REFIID wanted, void** result) = 0;
};
using DxcCreateInstance = HRESULT(WINAPI*)(REFCLSID, REFIID, void**);
using Reflect = HRESULT(WINAPI*)(const void*, SIZE_T, REFIID, void**);

constexpr GUID dxcClassId{0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
constexpr GUID dxcCompilerId{0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
constexpr GUID dxcResultId{0xcedb484a, 0xd4e9, 0x445a, {0xb9, 0x91, 0xca, 0x21, 0xca, 0x15, 0x7d, 0xc2}};
constexpr GUID reflectionId{0x8d536ca1, 0x0cca, 0x4956, {0xa8, 0x37, 0x78, 0x69, 0x63, 0x75, 0x55, 0x84}};

template <class Function>
Function exported(HMODULE library, const char* name) {
    return reinterpret_cast<Function>(reinterpret_cast<void*>(GetProcAddress(library, name)));
}

std::string hexOf(ID3DBlob* blob) {
    return blob ? toHex({static_cast<const char*>(blob->GetBufferPointer()), blob->GetBufferSize()}) : "";
}

void printStatus(HRESULT status, ID3DBlob* log) {
    std::cout << R"("ok":)" << (SUCCEEDED(status) ? "true" : "false") << R"(,"log":")" << hexOf(log) << '"';
}

/// Prints "key":[{...},{...}], where printFields(i) fills each pair of braces.
template <class PrintFields>
void printList(const char* key, UINT count, PrintFields printFields) {
    std::cout << '"' << key << R"(":[)";
    for (UINT i = 0; i < count; ++i) {
        std::cout << (i ? ",{" : "{");
        printFields(i);
        std::cout << '}';
    }
    std::cout << ']';
}

void printParameter(const D3D11_SIGNATURE_PARAMETER_DESC& parameter) {
    std::cout << R"("semantic":")" << parameter.SemanticName << R"(","index":)" << parameter.SemanticIndex
              << R"(,"register":)" << parameter.Register << R"(,"mask":)" << int{parameter.Mask}
              << R"(,"componentType":)" << parameter.ComponentType;
}

void printMembers(ID3D11ShaderReflectionConstantBuffer* buffer) {
    D3D11_SHADER_BUFFER_DESC description{};
    buffer->GetDesc(&description);
    std::cout << R"(,"size":)" << description.Size << ',';
    printList("members", description.Variables, [&](UINT i) {
        D3D11_SHADER_VARIABLE_DESC member{};
        D3D11_SHADER_TYPE_DESC type{};
        buffer->GetVariableByIndex(i)->GetDesc(&member);
        buffer->GetVariableByIndex(i)->GetType()->GetDesc(&type);
        std::cout << R"("name":")" << member.Name << R"(","offset":)" << member.StartOffset << R"(,"size":)"
                  << member.Size << R"(,"type":)" << type.Type << R"(,"elements":)" << type.Elements;
    });
}

void printReflection(ID3D11ShaderReflection* shader) {
    D3D11_SHADER_DESC description{};
    D3D11_SIGNATURE_PARAMETER_DESC parameter{};
    shader->GetDesc(&description);
    std::cout << R"(,"reflection":{)";
    printList("inputs", description.InputParameters, [&](UINT i) {
        shader->GetInputParameterDesc(i, &parameter);
        printParameter(parameter);
    });
    std::cout << ',';
    printList("outputs", description.OutputParameters, [&](UINT i) {
        shader->GetOutputParameterDesc(i, &parameter);
        printParameter(parameter);
    });
    std::cout << ',';
    printList("bindings", description.BoundResources, [&](UINT i) {
        D3D11_SHADER_INPUT_BIND_DESC binding{};
        shader->GetResourceBindingDesc(i, &binding);
        std::cout << R"("name":")" << binding.Name << R"(","type":)" << binding.Type << R"(,"slot":)"
                  << binding.BindPoint << R"(,"count":)" << binding.BindCount;
        if (binding.Type == D3D_SIT_CBUFFER)
            printMembers(shader->GetConstantBufferByName(binding.Name));
    });
    UINT x = 0, y = 0, z = 0;
    shader->GetThreadGroupSize(&x, &y, &z);
    std::cout << R"(,"threads":[)" << x << ',' << y << ',' << z << "]}";
}

void compileWithFxc(HMODULE library, const Request& request) {
    constexpr UINT allowsUnboundedTables = 1 << 20;
    const UINT flags = request.profile.ends_with("5_1") ? allowsUnboundedTables : 0;
    Com<ID3DBlob> code, log;
    const HRESULT status = exported<pD3DCompile>(library, "D3DCompile")(
        request.source.data(), request.source.size(), "shader", nullptr, nullptr, request.entryPoint.c_str(),
        request.profile.c_str(), flags, 0, code.address(), log.address());
    printStatus(status, log.get());
    if (FAILED(status))
        return;
    std::cout << R"(,"bytecode":")" << hexOf(code.get()) << '"';
    Com<ID3D11ShaderReflection> shader;
    const auto reflect = exported<Reflect>(library, "D3DReflect");
    if (SUCCEEDED(reflect(code->GetBufferPointer(), code->GetBufferSize(), reflectionId, shader.untypedAddress())))
        printReflection(shader.get());
}

void compileWithDxc(HMODULE library, const Request& request) {
    const std::wstring profile(request.profile.begin(), request.profile.end());
    const std::wstring entryPoint(request.entryPoint.begin(), request.entryPoint.end());
    LPCWSTR arguments[] = {L"shader", L"-T", profile.c_str(), L"-E", entryPoint.c_str(), L"-enable-16bit-types"};
    const bool has16BitTypes = request.profile.substr(3) >= "6_2";
    const DxcBuffer source{request.source.data(), request.source.size(), CP_UTF8};

    Com<IDxcCompiler3> compiler;
    Com<IDxcOperationResult> result;
    Com<ID3DBlob> log;
    const auto create = exported<DxcCreateInstance>(library, "DxcCreateInstance");
    HRESULT status = create(dxcClassId, dxcCompilerId, compiler.untypedAddress());
    if (SUCCEEDED(status))
        status = compiler->Compile(&source, arguments, std::size(arguments) - (has16BitTypes ? 0 : 1), nullptr,
                                   dxcResultId, result.untypedAddress());
    if (SUCCEEDED(status)) {
        result->GetStatus(&status);
        result->GetErrorBuffer(log.address());
    }
    printStatus(status, log.get());
}

} // namespace

int main(int argc, char** argv) {
    exitOnCrash();
    std::ios::sync_with_stdio(false);
    const HMODULE library = argc == 3 ? LoadLibraryA(argv[2]) : nullptr;
    if (!library) {
        std::cerr << "cannot load the compiler; usage: compile_hlsl.exe fxc|dxc DLL\n";
        return 1;
    }
    const auto compile = std::string_view(argv[1]) == "fxc" ? compileWithFxc : compileWithDxc;
    std::cout << "{}" << std::endl;
    for (std::string line; std::getline(std::cin, line);) {
        Request request;
        std::istringstream(line) >> request.profile >> request.entryPoint >> request.source;
        request.source = fromHex(request.source);
        std::cout << '{';
        compile(library, request);
        std::cout << '}' << std::endl;
    }
}
