// Draws FXC's bytecode with Direct3D 11. draw_request.h has the protocol.
#include "draw_request.h"
#include "windows_probe.h"

#include <d3d11.h>

#include <cstring>

namespace {

void require(HRESULT status, const char* action) {
    if (FAILED(status))
        throw std::runtime_error(std::string("Direct3D cannot ") + action);
}

class Device {
public:
    Device() {
        require(D3D11CreateDevice(nullptr, D3D_DRIVER_TYPE_HARDWARE, nullptr, 0, nullptr, 0, D3D11_SDK_VERSION,
                                  device_.address(), nullptr, context_.address()),
                "make a device");
        makeTexture(target_, D3D11_BIND_RENDER_TARGET, clearColor.data());
        makeTexture(readback_, 0, clearColor.data());
        require(device_->CreateRenderTargetView(target_.get(), nullptr, targetView_.address()), "view the target");
        D3D11_RASTERIZER_DESC rasterizer{};
        rasterizer.FillMode = D3D11_FILL_SOLID;
        rasterizer.CullMode = D3D11_CULL_NONE;
        require(device_->CreateRasterizerState(&rasterizer, rasterizer_.address()), "turn culling off");
    }

    // The context keeps a reference to all that is bound, until the next ClearState.
    Pixel draw(const DrawRequest& request) {
        context_->ClearState();
        bindShaders(request);
        bindAttributes(request);
        for (const DrawInput& input : request.inputs) {
            if (input.kind == "block")
                bindBlock(input);
            else if (input.kind == "texture")
                bindTexture(input);
            else if (input.kind == "sampler")
                bindSampler(input);
        }
        const D3D11_VIEWPORT viewport{0, 0, 1, 1, 0, 1};
        context_->RSSetViewports(1, &viewport);
        context_->RSSetState(rasterizer_.get());
        context_->OMSetRenderTargets(1, targetView_.address(), nullptr);
        context_->ClearRenderTargetView(targetView_.get(), clearColor.data());
        context_->IASetPrimitiveTopology(D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
        context_->Draw(3, 0);
        return readPixel();
    }

private:
    /// With no use, the texture is one that the processor can read.
    void makeTexture(Com<ID3D11Texture2D>& texture, UINT use, const void* texel) {
        D3D11_TEXTURE2D_DESC description{1, 1, 1, 1, DXGI_FORMAT_R32G32B32A32_FLOAT, {1, 0}, {}, use, 0, 0};
        description.Usage = use ? D3D11_USAGE_DEFAULT : D3D11_USAGE_STAGING;
        description.CPUAccessFlags = use ? 0 : D3D11_CPU_ACCESS_READ;
        const D3D11_SUBRESOURCE_DATA data{texel, sizeof(Pixel), 0};
        require(device_->CreateTexture2D(&description, &data, texture.address()), "make a texture");
    }

    void makeBuffer(Com<ID3D11Buffer>& buffer, UINT use, const std::string& bytes) {
        const D3D11_BUFFER_DESC description{static_cast<UINT>(bytes.size()), D3D11_USAGE_DEFAULT, use, 0, 0, 0};
        const D3D11_SUBRESOURCE_DATA data{bytes.data(), 0, 0};
        require(device_->CreateBuffer(&description, &data, buffer.address()), "make a buffer");
    }

    void bindShaders(const DrawRequest& request) {
        const std::string &vertexCode = request.vertexCode, &pixelCode = request.fragmentCode;
        Com<ID3D11VertexShader> vertex;
        Com<ID3D11PixelShader> pixel;
        require(device_->CreateVertexShader(vertexCode.data(), vertexCode.size(), nullptr, vertex.address()),
                "load the vertex shader");
        require(device_->CreatePixelShader(pixelCode.data(), pixelCode.size(), nullptr, pixel.address()),
                "load the pixel shader");
        context_->VSSetShader(vertex.get(), nullptr, 0);
        context_->PSSetShader(pixel.get(), nullptr, 0);
    }

    void bindAttributes(const DrawRequest& request) {
        std::vector<D3D11_INPUT_ELEMENT_DESC> elements;
        for (const DrawInput& input : request.inputs) {
            if (!input.isAttribute())
                continue;
            const DXGI_FORMAT format = input.kind == "float" ? DXGI_FORMAT_R32G32B32A32_FLOAT
                                       : input.kind == "int" ? DXGI_FORMAT_R32G32B32A32_SINT
                                                             : DXGI_FORMAT_R32G32B32A32_UINT;
            const UINT stream = elements.size(), stride = 16, offset = 0;
            Com<ID3D11Buffer> buffer;
            makeBuffer(buffer, D3D11_BIND_VERTEX_BUFFER, input.bytes);
            context_->IASetVertexBuffers(stream, 1, buffer.address(), &stride, &offset);
            elements.push_back({"TEXCOORD", input.slot, format, stream, 0, D3D11_INPUT_PER_VERTEX_DATA, 0});
        }
        Com<ID3D11InputLayout> layout;
        require(device_->CreateInputLayout(elements.data(), elements.size(), request.vertexCode.data(),
                                           request.vertexCode.size(), layout.address()),
                "match the attributes to the vertex shader");
        context_->IASetInputLayout(layout.get());
    }

    void bindBlock(const DrawInput& input) {
        Com<ID3D11Buffer> buffer;
        makeBuffer(buffer, D3D11_BIND_CONSTANT_BUFFER, input.bytes);
        if (input.stage == "vertex")
            context_->VSSetConstantBuffers(input.slot + input.element, 1, buffer.address());
        else
            context_->PSSetConstantBuffers(input.slot + input.element, 1, buffer.address());
    }

    void bindTexture(const DrawInput& input) {
        Com<ID3D11Texture2D> texture;
        Com<ID3D11ShaderResourceView> view;
        makeTexture(texture, D3D11_BIND_SHADER_RESOURCE, input.bytes.data());
        require(device_->CreateShaderResourceView(texture.get(), nullptr, view.address()), "view a texture");
        if (input.stage == "vertex")
            context_->VSSetShaderResources(input.slot + input.element, 1, view.address());
        else
            context_->PSSetShaderResources(input.slot + input.element, 1, view.address());
    }

    void bindSampler(const DrawInput& input) {
        D3D11_SAMPLER_DESC description{};
        description.AddressU = description.AddressV = description.AddressW = D3D11_TEXTURE_ADDRESS_WRAP;
        description.ComparisonFunc = D3D11_COMPARISON_NEVER;
        Com<ID3D11SamplerState> sampler;
        require(device_->CreateSamplerState(&description, sampler.address()), "make a sampler");
        if (input.stage == "vertex")
            context_->VSSetSamplers(input.slot + input.element, 1, sampler.address());
        else
            context_->PSSetSamplers(input.slot + input.element, 1, sampler.address());
    }

    Pixel readPixel() {
        context_->CopyResource(readback_.get(), target_.get());
        D3D11_MAPPED_SUBRESOURCE mapped{};
        require(context_->Map(readback_.get(), 0, D3D11_MAP_READ, 0, &mapped), "read the pixel");
        Pixel pixel{};
        std::memcpy(pixel.data(), mapped.pData, sizeof pixel);
        context_->Unmap(readback_.get(), 0);
        return pixel;
    }

    Com<ID3D11Device> device_;
    Com<ID3D11DeviceContext> context_;
    Com<ID3D11Texture2D> target_, readback_;
    Com<ID3D11RenderTargetView> targetView_;
    Com<ID3D11RasterizerState> rasterizer_;
};

} // namespace

int main() {
    exitOnCrash();
    Device device;
    serveDraws(device);
}
