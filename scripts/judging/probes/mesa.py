"""Compiles, links and draws with Mesa.

A request is JSON with "version", "stages" and "link". The answer has an error log or null for each of the "stages",
and for the "link". With a "scene", a program that links is drawn, and the answer has its "pixel" or an "error".
"""
import json
import sys

from ..probe import Json
from . import opengl, opengl_draw
from .opengl import gl


def answer(request: Json) -> Json:
    opengl.use_version(request["version"])
    program = gl.glCreateProgram()
    logs = [opengl.attach(program, stage["stage"], stage["source"]) for stage in request["stages"]]
    result: Json = {"stages": logs, "link": None}
    if request["link"] and all(log is None for log in logs):
        result["link"] = opengl.link(program)
        if result["link"] is None and "scene" in request:
            result.update(opengl_draw.draw(program, request["scene"], request.get("placement")))
    gl.glDeleteProgram(program)
    return result


if __name__ == "__main__":
    opengl.use_version("330")
    print("{}", flush=True)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)
