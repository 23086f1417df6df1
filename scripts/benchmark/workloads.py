"""The packs that the benchmark bakes."""
import json
import textwrap

STOCK = "Common/MatDefs/ShaderNodes/"
PROJECT = ("CommonVert : " + STOCK + "Common/CommonVert.j3sn",
           "worldViewProjectionMatrix = WorldParam.WorldViewProjectionMatrix; modelPosition = Global.position.xyz;"
           "texCoord1 = Attr.inTexCoord; vertColor = Attr.inColor", "Global.position = projPosition")

# Name: stage, inputs, outputs, code.
DEFINITIONS = {
    "Sway": ("Vertex", "vec4 position; float time; float amount", "vec4 position", """
        void main() {
            position.xz += amount * position.y * vec2(sin(time + position.x), cos(1.3 * time + position.z));
        }"""),
    "ToView": ("Vertex", "vec4 position; vec3 normal; mat4 worldView; mat3 normalMatrix", "vec3 at; vec3 facing", """
        void main() {
            at = (worldView * position).xyz;
            facing = normalMatrix * normal;
        }"""),
    "Bump": ("Fragment", "vec3 normal; vec3 at; vec2 uv; sampler2D map", "vec3 bumped", """
        void main() {
            vec3 n = normalize(normal);
            vec3 tangent = normalize(dFdx(at) * dFdy(uv).y - dFdy(at) * dFdx(uv).y);
            vec3 texel = texture2D(map, uv).xyz * 2.0 - 1.0;
            bumped = mat3(tangent, cross(n, tangent), n) * texel;
        }"""),
    "Light": ("Fragment", "vec4 color; vec3 normal; vec3 at; vec4 lightAt; vec4 lightColor; float gloss 16.0", "vec4 color", """
        float highlight(vec3 n, vec3 toLight, vec3 toEye, float power) {
            return pow(max(dot(n, normalize(toLight + toEye)), 0.0), power);
        }
        void main() {
            vec3 n = normalize(normal);
            vec3 toLight = lightAt.xyz - at;
            float falloff = 1.0 / (1.0 + lightAt.w * dot(toLight, toLight));
            toLight = normalize(toLight);
            vec3 lit = color.rgb * max(dot(n, toLight), 0.0) + highlight(n, toLight, normalize(-at), gloss);
            color.rgb = 0.05 * color.rgb + falloff * lightColor.rgb * lit;
        }"""),
    "Haze": ("Fragment", "vec4 color; vec3 at; vec4 haze", "vec4 color", """
        void main() {
            color.rgb = mix(haze.rgb, color.rgb, exp(-haze.a * length(at)));
        }"""),
}


def node(name, definition, inputs, outputs="", condition=""):
    path = "" if ":" in definition else " : Nodes.j3sn"
    return (f"ShaderNode {name} {{ Definition : {definition}{path}\n{'Condition : ' + condition if condition else ''}\n"
            f"InputMappings {{ {inputs} }} OutputMappings {{ {outputs} }} }}\n")


def tint(name, source, condition=""):
    return node(name, f"ColorMult : {STOCK}Basic/ColorMult.j3sn", f"color1 = Global.color; color2 = {source}",
                "Global.color = outColor", condition)


def sway(name, amount, condition):
    return node(name, "Sway", f"position = Global.position; time = WorldParam.Time; amount = {amount}",
                "Global.position = position", condition)


def material(parameters, vertex, fragment):
    return (f"MaterialDef M {{ MaterialParameters {{ {parameters} }}\nTechnique {{ WorldParameters {{"
            "WorldViewProjectionMatrix; WorldViewMatrix; NormalMatrix; Time; LightPosition; LightColor }\n"
            f"VertexShaderNodes {{\n{vertex}}}\nFragmentShaderNodes {{\n{fragment}}} }} }}\n")


def lit(variant=0, every_stage_differs=False):
    """Ten switches: two change only the vertex stage, and eight the fragment stage.

    With every_stage_differs, nine switches that each change both, for 1,024 different stages."""
    switches = "ColorMap Color VertexColor NormalMap Gloss Glow Haze Cutoff".split()
    parameters = ("Texture2D ColorMap; Color Color; Boolean VertexColor; Texture2D NormalMap; Float Gloss; Color Glow;"
                  "Color Haze; Float Cutoff; Float Wind; Int NumberOfBones; Matrix4Array Bones;")
    vertex = sway("Wind", "MatParam.Wind", "Wind")
    fragment = tint("Own", f"%%vec4({1 + variant / 8192})%%")
    if every_stage_differs:
        vertex += "".join(sway(f"With{name}", f"%%0.0{i + 1}%%", name) for i, name in enumerate(switches))
        fragment += tint("Windy", "%%vec4(0.9)%%", "Wind")
    else:
        vertex += node("Skin", f"BasicGPUSkinning : {STOCK}HardwareSkinning/HardwareSkinning.j3sn",
                       "modelPosition = Global.position; boneMatrices = MatParam.Bones; boneWeight = Attr.inHWBoneWeight;"
                       "boneIndex = Attr.inHWBoneIndex", "Global.position = modModelPosition", "NumberOfBones")
    vertex += node("View", "ToView", "position = Global.position; normal = Attr.inNormal;"
                   "worldView = WorldParam.WorldViewMatrix; normalMatrix = WorldParam.NormalMatrix")
    vertex += node("Vert", *PROJECT)

    fragment += node("Fetch", f"TextureFetch : {STOCK}Basic/TextureFetch.j3sn",
                     "textureMap = MatParam.ColorMap; texCoord = Vert.texCoord1", "", "ColorMap")
    fragment += tint("Map", "Fetch.outColor", "ColorMap") + tint("Tint", "MatParam.Color", "Color")
    fragment += tint("Paint", "Vert.vertColor", "VertexColor")
    fragment += node("Cut", f"AlphaDiscard : {STOCK}Basic/AlphaDiscard.j3sn",
                     "alpha = Global.color.a; threshold = MatParam.Cutoff", "", "Cutoff")
    fragment += node("Bump", "Bump", "normal = View.facing; at = View.at; uv = Vert.texCoord1; map = MatParam.NormalMap",
                     "", "NormalMap")
    fragment += node("Light", "Light", "color = Global.color; normal = View.facing; normal = Bump.bumped; at = View.at;"
                     "lightAt = WorldParam.LightPosition; lightColor = WorldParam.LightColor; gloss = MatParam.Gloss : Gloss",
                     "Global.color = color")
    fragment += node("Glow", f"ColorAdd : {STOCK}Basic/ColorAdd.j3sn", "color1 = Global.color; color2 = MatParam.Glow",
                     "Global.color = outColor", "Glow")
    fragment += node("Haze", "Haze", "color = Global.color; at = View.at; haze = MatParam.Haze", "Global.color = color", "Haze")
    return material(parameters, vertex, fragment)


def unlit():
    """1,024 different stages of a few lines each: nine switches that each change both."""
    switches = [f"Tint{i}" for i in range(9)]
    vertex = "".join(node(f"Scale{i}", "Multiply<vec4> : Shaderbake/Nodes/Arithmetic.j3sn", f"a = Global.position; b = MatParam.{name}",
                          "Global.position = result", name) for i, name in enumerate(switches))
    fragment = tint("Paint", "Vert.vertColor") + "".join(tint(name, f"MatParam.{name}", name) for name in switches)
    return material("; ".join(f"Color {name}" for name in switches), vertex + node("Vert", *PROJECT), fragment)


def chain(length):
    """One permutation with that many fragment nodes."""
    return material("Color Color", node("Vert", *PROJECT), "".join(tint(f"N{i}", "MatParam.Color") for i in range(length)))


def write(folder, materials):
    folder.mkdir(parents=True)
    text = ""
    for name, (stage, inputs, outputs, code) in DEFINITIONS.items():
        (folder / f"{name}.glsl").write_text(textwrap.dedent(code))
        text += (f"ShaderNodeDefinition {name} {{ Type : {stage}; Shader GLSL100 : {name}.glsl\n"
                 f"Input {{ {inputs} }} Output {{ {outputs} }} }}\n")
    (folder / "Nodes.j3sn").write_text(f"ShaderNodeDefinitions {{\n{text}}}\n")
    for i, content in enumerate(materials):
        (folder / f"M{i}.j3md").write_text(content)
    return folder


def write_wide_classic(folder, switches=45):
    """The size of the engine's PBRLighting: 45 defines, about 1,500 lines, and branches nested three deep."""
    folder.mkdir(parents=True)
    functions = calls = ""
    for i in range(switches):
        a, b = (i * 7 + 3) % switches, (i * 11 + 5) % switches
        steps = "".join(f"    c = mix(c, normalize(c + m_P{i}), {0.1 + k / 40:.3f} * dot(c, c));\n" for k in range(18))
        functions += (f"#ifdef S{i}\nuniform vec4 m_P{i};\nvec4 step{i}(vec4 c) {{\n{steps}"
                      f"#if defined(S{a}) && !defined(S{b})\n#if PROBES == {i % 4}\n    c *= 2.0;\n#else\n    c *= 3.0;\n#endif\n"
                      f"#elif defined(S{b})\n    c += 1.0;\n#endif\n    return c;\n}}\n#endif\n")
        calls += f"#ifdef S{i}\n    c = step{i}(c);\n#endif\n"
    (folder / "m.frag").write_text(f"{functions}void main() {{\n    vec4 c = gl_FragCoord;\n{calls}    gl_FragColor = c;\n}}\n")
    (folder / "m.vert").write_text("attribute vec3 inPosition;\nvoid main() { gl_Position = vec4(inPosition, 1.0); }\n")
    names = [f"S{i}" for i in range(switches)]
    (folder / "M.j3md").write_text(
        f"MaterialDef M {{ MaterialParameters {{ Int Probes : 0; {'; '.join('Boolean ' + n for n in names)} }}\n"
        "Technique { VertexShader GLSL150 : m.vert; FragmentShader GLSL150 : m.frag\n"
        f"Defines {{ PROBES : Probes; {'; '.join(n + ' : ' + n for n in names)} }} }} }}\n")
    return folder


def with_bone_counts(folder, count):
    """Multiplies the permutations of `lit` by (count + 1) / 2, through the values of one Int axis."""
    (folder / "shaderbake.json").write_text(json.dumps({"axes": {"NumberOfBones": list(range(2, count + 2))}}))
    return folder
