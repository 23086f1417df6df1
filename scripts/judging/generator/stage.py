"""The code of one stage. Every value that it reads is added, with a weight of its own, to a channel of one sum."""
from ..glsl_types import Basic
from .types import Array, Struct, Type, components, leaves
from .vocabulary import Vocabulary

# Expressions in a float x that is 1, each with the names that its translations call.
INTRINSICS = (
    ("fract(x * 1.25)", "frac"), ("mix(2.0, 4.0, x * 0.25)", "lerp"), ("inversesqrt(x * 4.0)", "rsqrt"),
    ("mod(x * 7.0, 4.0)", "fmod"), ("atan(x, 2.0)", "atan2"), ("clamp(x * 0.5, 0.0, 1.0)", "saturate"),
    ("(mat2(x, 2.0, 3.0, 4.0) * vec2(x, 2.0)).y", "mul"), ("inverse(mat2(x, 2.0, 3.0, 4.0))[0][1]", "spvInverse"),
    ("float(floatBitsToUint(x) >> 28u)", "asuint"), ("asinh(x)", "log10"), ("acosh(x + 1.0)", "rcp"),
    ("atanh(x * 0.5)", "fast"), ("roundEven(x * 2.25)", "rint"), ("min(x, 3.0)", "fmin"), ("pow(x + 1.0, 2.0)", "powr"),
    ("mix(vec2(1.0), vec2(3.0), bvec2(x > 0.5, false)).x", "select"), ("outerProduct(vec2(x), vec3(2.0))[2][1]", "mul"))


class StageCode:
    def __init__(self, words: Vocabulary) -> None:
        self._words = words
        self.sum = words.names.fresh("sum")
        self.declarations: list[str] = []
        self._functions: list[str] = []
        self._main = [f"vec4 {self.sum} = vec4(0.0);"]

    def add(self, *statements: str) -> None:
        self._main += statements

    def text(self) -> str:
        words = self._words
        words.random.shuffle(self.declarations)
        structs = [f"struct {struct.name} {words.body(struct.members)};" for struct in words.structs]
        return "\n".join([f"const int {words.two} = 2;", f"uniform int {words.one};", *structs, *self.declarations,
                          *self._functions, _function("void main()", self._main), ""])

    def read(self, path: str, kind: Type) -> None:
        """Folds a whole variable into the sum: in place, through a copy, or through a function."""
        words = self._words
        if words.chance(0.3, "helpers"):
            self._read_in_function(path, kind)
        elif words.chance(0.2):
            copy = words.names.fresh("copy")
            self.add(f"{words.declare(kind, copy)} = {path};", *self._overwrite_part(copy, kind))
            self.add(*self._fold(copy, kind, self.sum))
        else:
            self.add(*self._fold(path, kind, self.sum))

    def write(self, path: str, kind: Type, varies: bool) -> None:
        """Gives every component of an output a value of its own. If it varies, each vertex gives another."""
        words = self._words
        if words.chance(0.3, "helpers"):
            function, result = words.names.fresh("fill"), words.names.fresh("result")
            self._functions.append(_function(f"void {function}(out {words.declare(kind, result)})",
                                             self._assignments(result, kind, varies)))
            self.add(f"{function}({path});")
        elif words.chance(0.2):
            local = words.names.fresh("local")
            self.add(f"{words.declare(kind, local)};", *self._assignments(local, kind, varies), f"{path} = {local};")
        else:
            self.add(*self._assignments(path, kind, varies))

    def sample(self, sampler: str) -> None:
        words = self._words
        look_up = words.random.choice((
            "texture({}, vec2(0.5))", "textureLod({}, vec2(0.5), 0.0)", "texelFetch({}, ivec2(0), 0)",
            "textureProj({}, vec3(1.0, 1.0, 2.0))", "textureGrad({}, vec2(0.5), vec2(0.0), vec2(0.0))"))
        if words.chance(0.3, "helpers"):
            function, parameter = words.names.fresh("look"), words.names.fresh("map")
            self._functions.append(_function(f"vec4 {function}(sampler2D {parameter})",
                                             [f"return {look_up.format(parameter)};"]))
            look_up = function + "({})"
        statement = f"{self.sum} += {words.value()}.0 * {look_up.format(sampler)};"
        if words.chance(0.5, "dynamic indices"):
            # The count is not known to a compiler, and the exit depends on what is sampled.
            index = words.names.fresh("i")
            self.add(f"for (int {index} = 0; {index} <= {words.one}; ++{index}) {{", f"    {statement}",
                     f"    if (texture({sampler}, vec2(float({index}), {self.sum}.x)).x < 0.0) break;", "}")
        else:
            self.add(statement)

    def call_intrinsic(self) -> None:
        """Calls a built-in function from one of the author's, which may have the name of that built-in elsewhere."""
        words = self._words
        expression, translation = words.random.choice(INTRINSICS)
        words.names.invite(translation)
        function = words.names.fresh("apply")
        self._functions.append(_function(f"float {function}(float x)", [f"return x + 8.0 * {expression};"]))
        self.add(self._term(self.sum, f"{function}(float({words.one}))"))

    def use_unset_local(self) -> None:
        """The local is set on the only path that runs, which no compiler can know."""
        words = self._words
        local, value = words.names.fresh("late"), f"{words.value()}.0"
        if words.chance(0.5):
            setting = f"if ({words.one} > 0) {local} = {value};"
        else:
            function, result = words.names.fresh("maybe"), words.names.fresh("result")
            self._functions.append(_function(f"void {function}(out float {result})",
                                             [f"if ({words.one} < 0) return;", f"{result} = {value};"]))
            setting = f"{function}({local});"
        self.add(f"float {local};", setting, self._term(self.sum, local))

    def _read_in_function(self, path: str, kind: Type) -> None:
        words = self._words
        function, parameter, total = (words.names.fresh(stem) for stem in ("fold", "given", "total"))
        body = self._fold(parameter, kind, total)
        declared = words.declare(kind, parameter)
        if words.chance(0.5):
            self._functions.append(_function(f"void {function}({declared}, inout vec4 {total})", body))
            self.add(f"{function}({path}, {self.sum});")
        else:
            local = words.names.fresh("part")
            self._functions.append(_function(f"void {function}({declared}, out vec4 {total})",
                                             [f"{total} = vec4(0.0);", *body]))
            self.add(f"vec4 {local};", f"{function}({path}, {local});", f"{self.sum} += {local};")

    def _term(self, total: str, scalar: str, factor: str = "") -> str:
        return f"{total}.{self._words.random.choice('xyzw')} += {factor}{self._words.value()}.0 * float({scalar});"

    def _fold(self, path: str, kind: Type, total: str, factor: str = "") -> list[str]:
        words = self._words
        if isinstance(kind, Struct):
            return [line for member in kind.members
                    for line in self._fold(f"{path}.{member.name}", member.type, total, factor)]
        if isinstance(kind, Array):
            if factor or not words.chance(0.6, "dynamic indices"):
                return [line for index in range(kind.size)
                        for line in self._fold(f"{path}[{index}]", kind.element, total, factor)]
            index = words.names.fresh("i")
            end = words.random.choice((str(kind.size), f"{path}.length()", f"{kind.size} * {words.one}"))
            body = self._fold(f"{path}[{index}]", kind.element, total, f"float({index} + 1) * ")
            return [f"for (int {index} = 0; {index} < {end}; ++{index}) {{", *(f"    {line}" for line in body), "}"]
        scalars = components(path, kind)
        if kind.rows > 1 and words.chance(0.4, "dynamic indices"):
            scalars.append(f"{path}[{words.one}]" + (".y" if kind.columns > 1 else ""))
        if kind.columns > 1 and words.chance(0.5):
            scalars.append(f"({path} * vec{kind.columns}({', '.join('1021'[:kind.columns])})).y")
        return [self._term(total, scalar, factor) for scalar in scalars]

    def _overwrite_part(self, local: str, kind: Type) -> list[str]:
        """Stores through an index that is known only when the shader runs."""
        words = self._words
        path, leaf = words.random.choice(list(leaves(local, kind)))
        if leaf.rows == 1 or not words.chance(0.7, "dynamic indices"):
            return []
        part = Basic(leaf.scalar, leaf.rows if leaf.columns > 1 else 1)
        return [f"{path}[{words.one}] = {part.name}({words.value(leaf.scalar)});"]

    def _assignments(self, path: str, kind: Type, varies: bool) -> list[str]:
        def component() -> str:
            value = self._words.value()
            if not self._words.chance(0.5):
                return str(value)
            return f"{value}.0 + inPosition.w" if varies else f"{value} + {self._words.one}"

        return [f"{name} = {leaf.name}({', '.join(component() for _ in range(leaf.rows * leaf.columns))});"
                for name, leaf in leaves(path, kind)]


def _function(head: str, statements: list[str]) -> str:
    return f"\n{head} {{\n" + "".join(f"    {statement}\n" for statement in statements) + "}"
