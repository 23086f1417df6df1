// Gives WGSL to Dawn, Chromium's WebGPU: node webgpu.cjs DAWN_MODULE
//
// A request is a line of JSON. With "source" alone it asks Tint, and the answer has "log". With "sources" and "inputs"
// (as in draw_request.h) it draws, and the answer has "pixel" or "error".
const readline = require("node:readline");
const {create, globals} = require(process.argv[2]);
const {GPUBufferUsage: Buffers, GPUTextureUsage: Textures, GPUShaderStage: Stages, GPUMapMode} = globals;

const format = "rgba32float";
const attributeFormats = {float: "float32x4", int: "sint32x4", uint: "uint32x4"};
// Dawn goes away with this object.
const gpu = create([]);

async function logOf(device, code) {
    device.pushErrorScope("validation");
    const {messages} = await device.createShaderModule({code}).getCompilationInfo();
    const refusal = await device.popErrorScope();
    const errors = messages.filter(each => each.type === "error");
    return errors.map(each => `0:${each.lineNum} error: ${each.message}\n`).join("") || (refusal?.message ?? "");
}

function makeBuffer(device, usage, bytes) {
    const buffer = device.createBuffer({size: bytes.length, usage: usage | Buffers.COPY_DST});
    device.queue.writeBuffer(buffer, 0, Uint8Array.from(bytes));
    return buffer;
}

/** An entry of both the layout and the group. */
function entryFor(device, {kind, slot, bytes}) {
    const place = {binding: slot, visibility: Stages.VERTEX | Stages.FRAGMENT};
    if (kind === "block")
        return {...place, buffer: {}, resource: {buffer: makeBuffer(device, Buffers.UNIFORM, bytes)}};
    if (kind === "sampler")
        return {...place, sampler: {type: "non-filtering"}, resource: device.createSampler()};
    const texture = device.createTexture({size: [1, 1], format, usage: Textures.TEXTURE_BINDING | Textures.COPY_DST});
    device.queue.writeTexture({texture}, Uint8Array.from(bytes), {}, [1, 1]);
    return {...place, texture: {sampleType: "unfilterable-float"}, resource: texture.createView()};
}

async function draw(device, sources, lines) {
    const inputs = lines.map(line => line.split(" "))
        .map(([kind, , slot, , hex]) => ({kind, slot: Number(slot), bytes: Buffer.from(hex, "hex")}));
    const attributes = inputs.filter(input => input.kind in attributeFormats);
    device.pushErrorScope("validation");
    const entries = inputs.filter(input => !attributes.includes(input)).map(input => entryFor(device, input));
    const layout = device.createBindGroupLayout({entries});
    const [vertex, fragment] = sources.map(code => device.createShaderModule({code}));
    // WebGPU has fewer vertex buffers than attributes, so they are interleaved in one.
    const vertices = [0, 16, 32].flatMap(start => attributes.map(input => input.bytes.subarray(start, start + 16)));
    const places = attributes.map(({kind, slot}, i) =>
        ({shaderLocation: slot, offset: 16 * i, format: attributeFormats[kind]}));
    const pipeline = device.createRenderPipeline({
        layout: device.createPipelineLayout({bindGroupLayouts: [layout]}),
        vertex: {module: vertex, buffers: [{arrayStride: 16 * attributes.length, attributes: places}]},
        fragment: {module: fragment, targets: [{format}]},
    });

    const texture = device.createTexture({size: [1, 1], format, usage: Textures.RENDER_ATTACHMENT | Textures.COPY_SRC});
    const buffer = makeBuffer(device, Buffers.MAP_READ, Buffer.alloc(16));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
        colorAttachments: [{view: texture.createView(), clearValue: [-1, -1, -1, -1], loadOp: "clear", storeOp: "store"}],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({layout, entries}));
    pass.setVertexBuffer(0, makeBuffer(device, Buffers.VERTEX, Buffer.concat(vertices)));
    pass.draw(3);
    pass.end();
    encoder.copyTextureToBuffer({texture}, {buffer}, [1, 1]);
    device.queue.submit([encoder.finish()]);
    const refusal = await device.popErrorScope();
    if (refusal)
        return {error: refusal.message.split("\n")[0]};
    await buffer.mapAsync(GPUMapMode.READ);
    return {pixel: Buffer.from(buffer.getMappedRange()).toString("hex")};
}

async function serve() {
    const adapter = await gpu.requestAdapter();
    // Any feature that a page could ask for here, such as shader-f16.
    const requiredFeatures = [...adapter.features].filter(name => !/^(chromium|dawn)-/.test(name));
    const device = await adapter.requestDevice({requiredFeatures});
    console.log("{}");
    for await (const line of readline.createInterface({input: process.stdin})) {
        const {source, sources, inputs} = JSON.parse(line);
        console.log(JSON.stringify(sources ? await draw(device, sources, inputs) : {log: await logOf(device, source)}));
    }
}

serve();
