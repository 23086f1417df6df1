"""The code of one stage. Every value that it reads is added, with a weight of its own, to a channel of one sum.

The sum is also worked out here, as the code is written. Values are flat lists, in the order of types.leaves(), with
matrices column by column.
"""
import math
from collections.abc import Sequence

from ..glsl_types import Basic
from .types import Array, Struct, Type, component_count, components, leaves
from .vocabulary import Vocabulary

# An expression in a float x, its value when x is 1, and a name that its translations use.
INTRINSICS = (
    ("fract(x * 1.25)", 0.25, "frac"),
    ("mix(2.0, 4.0, x * 0.25)", 2.5, "lerp"),
    ("inversesqrt(x * 4.0)", 0.5, "rsqrt"),
    ("mod(x * -7.0, 4.0)", 1, "fmod"),
    ("atan(x, 2.0)", math.atan2(1, 2), "atan2"),
    ("clamp(x * 0.5, 0.0, 1.0)", 0.5, "saturate"),
    ("(mat2(x, 2.0, 3.0, 4.0) * vec2(x, 2.0)).y", 10, "mul"),
    ("outerProduct(vec2(x, 3.0), vec3(2.0, 4.0, 5.0))[2][1]", 15, "mul"),
    ("inverse(mat2(x, 2.0, 3.0, 4.0))[0][1]", 1, "spvInverse"),
    ("float(floatBitsToUint(x) >> 28u)", 3, "asuint"),
    ("asinh(x)", math.asinh(1), "log10"),
    ("acosh(x + 1.0)", math.acosh(2), "rcp"),
    ("atanh(x * 0.5)", math.atanh(0.5), "fast"),
    ("roundEven(x * 2.5)", 2, "rint"),
    ("min(x, 3.0)", 1, "fmin"),
    ("pow(x + 1.0, 2.0)", 4, "powr"),
    ("mix(vec2(1.0), vec2(3.0), bvec2(x > 0.5, false)).x", 3, "select"))


class StageCode:
    def __init__(self, words: Vocabulary) -> None:
        self._words = words
        self.sum = words.names.fresh("sum")
        self.expected_sum = [0.0] * 4
        self.declarations: list[str] = []
        self._functions: list[str] = []
        self._main = [f"vec4 {self.sum} = vec4(0.0);"]

    def add(self, *statements: str) -> None:
        self._main += statements

    def expect(self, addend: Sequence[float], weight: float = 1) -> None:
        self.expected_sum = [total + weight * value for total, value in zip(self.expected_sum, addend)]

    def text(self) -> str:
        words = self._words
        words.random.shuffle(self.declarations)
        structs = [f"struct {struct.name} {words.body(struct.members)};" for struct in words.structs]
        return "\n".join([f"const int {words.two} = 2;", f"uniform int {words.one};", *structs, *self.declarations,
                          *self._functions, _function("void main()", self._main), ""])

    def read(self, path: str, kind: Type, values: Sequence[float]) -> None:
        """Folds a whole variable into the sum: in place, through a copy, or through a function."""
        words = self._words
        if words.chance(0.3, "helpers"):
            self._read_in_function(path, kind, values)
        elif words.chance(0.2):
            copy = words.names.fresh("copy")
            self.add(f"{words.declare(kind, copy)} = {path};")
            values = self._overwrite_part(copy, kind, values)
            self.add(*self._fold(copy, kind, values, self.sum))
        else:
            self.add(*self._fold(path, kind, values, self.sum))

    def write(self, path: str, kind: Type, w: float | None) -> list[float]:
        """Gives every component of an output a value, and returns those that the fragment stage will see.

        Some depend on inPosition.w, unless `w` is None. It is what the output's interpolation makes of that.
        """
        words = self._words
        values: list[float] = []
        if words.chance(0.3, "helpers"):
            function, result = words.names.fresh("fill"), words.names.fresh("result")
            self._functions.append(_function(f"void {function}(out {words.declare(kind, result)})",
                                             self._assignments(result, kind, w, values)))
            self.add(f"{function}({path});")
        elif words.chance(0.2):
            local = words.names.fresh("local")
            self.add(f"{words.declare(kind, local)};", *self._assignments(local, kind, w, values), f"{path} = {local};")
        else:
            self.add(*self._assignments(path, kind, w, values))
        return values

    def sample(self, sampler: str, texel: Sequence[float]) -> None:
        words = self._words
        look_up = words.random.choice((
            "texture({}, vec2(0.5))", "textureLod({}, vec2(0.5), 0.0)", "texelFetch({}, ivec2(0), 0)",
            "textureProj({}, vec3(1.0, 1.0, 2.0))", "textureGrad({}, vec2(0.5), vec2(0.0), vec2(0.0))"))
        if words.chance(0.3, "helpers"):
            function, parameter = words.names.fresh("look"), words.names.fresh("map")
            self._functions.append(_function(f"vec4 {function}(sampler2D {parameter})",
                                             [f"return {look_up.format(parameter)};"]))
            look_up = function + "({})"
        weight = words.value()
        statement = f"{self.sum} += {weight}.0 * {look_up.format(sampler)};"
        if words.chance(0.5, "dynamic indices"):
            # It runs twice. A compiler knows neither that nor whether the exit is taken.
            index = words.names.fresh("i")
            self.add(f"for (int {index} = 0; {index} <= {words.one}; ++{index}) {{", f"    {statement}",
                     f"    if (texture({sampler}, vec2(float({index}), {self.sum}.x)).x < 0.0) break;", "}")
            self.expect(texel, 2 * weight)
        else:
            self.add(statement)
            self.expect(texel, weight)

    def call_intrinsic(self) -> None:
        """Calls a built-in function from one of the author's, which may have the name of that built-in elsewhere."""
        words = self._words
        expression, value, translation = words.random.choice(INTRINSICS)
        words.names.invite(translation)
        function = words.names.fresh("apply")
        self._functions.append(_function(f"float {function}(float x)", [f"return x + 4.0 * {expression};"]))
        self.add(self._term(self.sum, f"{function}(float({words.one}))", 1 + 4 * value))

    def use_unset_local(self) -> None:
        """The local is set on the only path that runs, which no compiler can know."""
        words = self._words
        local, value = words.names.fresh("late"), words.value()
        if words.chance(0.5):
            setting = f"if ({words.one} > 0) {local} = {value}.0;"
        else:
            function, result = words.names.fresh("maybe"), words.names.fresh("result")
            self._functions.append(_function(f"void {function}(out float {result})",
                                             [f"if ({words.one} < 0) return;", f"{result} = {value}.0;"]))
            setting = f"{function}({local});"
        self.add(f"float {local};", setting, self._term(self.sum, local, value))

    def _read_in_function(self, path: str, kind: Type, values: Sequence[float]) -> None:
        words = self._words
        function, parameter, total = (words.names.fresh(stem) for stem in ("fold", "given", "total"))
        body = self._fold(parameter, kind, values, total)
        declared = words.declare(kind, parameter)
        if words.chance(0.5):
            self._functions.append(_function(f"void {function}({declared}, inout vec4 {total})", body))
            self.add(f"{function}({path}, {self.sum});")
        else:
            local = words.names.fresh("part")
            self._functions.append(_function(f"void {function}({declared}, out vec4 {total})",
                                             [f"{total} = vec4(0.0);", *body]))
            self.add(f"vec4 {local};", f"{function}({path}, {local});", f"{self.sum} += {local};")

    def _term(self, total: str, scalar: str, value: float, factor: str = "") -> str:
        channel, weight = self._words.random.randrange(4), self._words.value()
        self.expected_sum[channel] += weight * value
        return f"{total}.{'xyzw'[channel]} += {factor}{weight}.0 * float({scalar});"

    def _fold(self, path: str, kind: Type, values: Sequence[float], total: str, factor: str = "") -> list[str]:
        """In a loop, `factor` weighs each round, and `values` are the weighted sums over all rounds."""
        if isinstance(kind, Array):
            return self._fold_array(path, kind, values, total, factor)
        if isinstance(kind, Struct):
            return [line for member, own in kind.split(values)
                    for line in self._fold(f"{path}.{member.name}", member.type, own, total, factor)]
        words = self._words
        terms = list(zip(components(path, kind), values))
        if kind.rows > 1 and words.chance(0.4, "dynamic indices"):
            terms.append((f"{path}[{words.one}].y", values[kind.rows + 1]) if kind.columns > 1
                         else (f"{path}[{words.one}]", values[1]))
        if kind.columns > 1 and words.chance(0.5):
            vector = (1, 0, 2, 1)[:kind.columns]
            terms.append((f"({path} * vec{kind.columns}{vector}).y",
                          sum(one * other for one, other in zip(vector, values[1::kind.rows]))))
        return [self._term(total, scalar, value, factor) for scalar, value in terms]

    def _fold_array(self, path: str, kind: Array, values: Sequence[float], total: str, factor: str) -> list[str]:
        words = self._words
        step = component_count(kind.element)
        if factor or not words.chance(0.6, "dynamic indices"):
            return [line for index in range(kind.size) for line in
                    self._fold(f"{path}[{index}]", kind.element, values[index * step:][:step], total, factor)]
        index = words.names.fresh("i")
        end = words.random.choice((str(kind.size), f"{path}.length()", f"{kind.size} * {words.one}"))
        sums = [sum(weight * value for weight, value in enumerate(values[start::step], 1)) for start in range(step)]
        body = self._fold(f"{path}[{index}]", kind.element, sums, total, f"float({index} + 1) * ")
        return [f"for (int {index} = 0; {index} < {end}; ++{index}) {{", *(f"    {line}" for line in body), "}"]

    def _overwrite_part(self, local: str, kind: Type, values: Sequence[float]) -> list[float]:
        """May store through an index that is known only when the shader runs. Returns the values after that."""
        words = self._words
        parts, after = list(leaves(local, kind)), list(values)
        chosen = words.random.randrange(len(parts))
        path, leaf = parts[chosen]
        if leaf.rows > 1 and words.chance(0.7, "dynamic indices"):
            part, value = Basic(leaf.scalar, leaf.rows if leaf.columns > 1 else 1), words.value(leaf.scalar)
            self.add(f"{path}[{words.one}] = {part.name}({value});")
            start = sum(component_count(earlier) for _, earlier in parts[:chosen]) + part.rows
            after[start:start + part.rows] = [value] * part.rows
        return after

    def _assignments(self, path: str, kind: Type, w: float | None, values: list[float]) -> list[str]:
        def component() -> str:
            value = self._words.value()
            if self._words.chance(0.5):
                values.append(value)
                return str(value)
            values.append(value + (w or 1))
            return f"{value}.0 + inPosition.w" if w else f"{value} + {self._words.one}"

        return [f"{name} = {leaf.name}({', '.join(component() for _ in range(component_count(leaf)))});"
                for name, leaf in leaves(path, kind)]


def _function(head: str, statements: list[str]) -> str:
    return f"\n{head} {{\n" + "".join(f"    {statement}\n" for statement in statements) + "}"
