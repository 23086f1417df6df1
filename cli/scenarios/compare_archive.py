"""Checks that an archive_reader finds in an archive all that a manifest says: compare_archive.py READER ARCHIVE DIR"""
import json
import subprocess
import sys
import zlib
from pathlib import Path
from typing import Any, Iterator

Json = dict[str, Any]

# In the order of the runtime header's enumerations.
STAGES = ["vertex", "tess-control", "tess-evaluation", "geometry", "fragment", "compute"]
TARGETS = ["spirv", "msl", "hlsl", "glsl"]
RESOURCE_KINDS = ["uniformBlock", "storageBuffer", "texture", "image"]


def query_for(program: Json, permutation: Json) -> str:
    fields = [program["file"], program["technique"], program["signature"]]
    for axis, index in zip(program["axes"], permutation["values"]):
        value = axis["values"][index]
        fields += [axis["name"], "" if value is None else value if isinstance(value, str) else json.dumps(value)]
    return "\t".join(fields) + "\n"


def slot(slots: Json) -> int:
    return next(int(index) for key, index in slots.items() if key not in ("sampler", "s"))


def facts_of(program: Json, stage: Json, cache: Path) -> Iterator[list[Any]]:
    for number, target in enumerate(TARGETS):
        if code := stage.get(target):
            yield ["code", number, code["entryPoint"], zlib.crc32((cache / code["object"]).read_bytes())]
    for side in ("inputs", "outputs"):
        for v in (program["variables"][i] for i in stage[side]):
            yield [side, v["name"], v["type"], v["location"], v.get("arraySize", 0), int(v.get("flat", False))]
    for u in (program["uniforms"][i] for i in stage["uniforms"]):
        yield ["uniform", u["name"], u["type"], u["binding"], u["offset"],
               *(u.get(key, 0) for key in ("arraySize", "arrayStride", "matrixStride"))]
    for r in (program["resources"][i] for i in stage["resources"]):
        if "builtin" not in r:
            yield ["resource", r["name"], RESOURCE_KINDS.index(r["kind"]), r["binding"], slot(r["msl"]),
                   slot(r["hlsl"]), r.get("arraySize", 0), r.get("size", 0)]


def main(reader: str, archive: str, cache: Path) -> None:
    programs = json.loads((cache / "manifest.json").read_text(encoding="utf-8"))["programs"]
    cases = [(program, permutation) for program in programs for permutation in program["permutations"]]
    queries = "".join(query_for(*case) for case in cases)
    output = subprocess.run([reader, archive], input=queries, stdout=subprocess.PIPE, text=True, check=True).stdout
    for (program, permutation), answer in zip(cases, output.split("\n\n")[:-1], strict=True):
        stages = [program["stages"][i] for i in permutation["stages"]]
        expected = [" ".join(map(str, [STAGES.index(stage["stage"]), *fact]))
                    for stage in stages for fact in facts_of(program, stage, cache)]
        # Built-in resources came after the first release, so a reader need not know of them.
        builtins = {resource["name"] for resource in program["resources"] if "builtin" in resource}
        found = [line for line in answer.split("\n") if line.split()[2] not in builtins]
        if found != expected:
            sys.exit(f"{query_for(program, permutation)}the manifest says {expected}\nthe archive says {found}")
    print(f"{len(cases)} permutations agree")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
