"""Feeds a scene to a linked OpenGL program, and draws one RGBA32F pixel."""
import ctypes
import re
import struct
from collections.abc import Callable
from contextlib import ExitStack

from ..drawing.scene import CLEAR_COLOR, pack
from ..probe import Json
from .opengl import gl

ARRAY_BUFFER, UNIFORM_BUFFER, STATIC_DRAW = 0x8892, 0x8A11, 0x88E4
TEXTURE_2D, TEXTURE0, MAG_FILTER, MIN_FILTER, NEAREST = 0x0DE1, 0x84C0, 0x2800, 0x2801, 0x2600
FRAMEBUFFER, COLOR_ATTACHMENT0, RGBA, RGBA32F, TRIANGLES = 0x8D40, 0x8CE0, 0x1908, 0x8814, 4
ACTIVE_UNIFORMS, UNIFORM_BLOCK_BINDING = 0x8B86, 0x8A3F
SCALARS = {"int": 0x1404, "uint": 0x1405, "float": 0x1406}
UNIFORM_SUFFIXES = {"int": "iv", "bool": "iv", "uint": "uiv", "float": "fv"}
# Points that a shader's own layout(binding) never names in a scene.
FIRST_FREE_BINDING = 20


def draw(program: int, scene: Json, placement: Json | None) -> Json:
    """A placement has the manifest's "locations" and "bindings", by name; a source that was not baked has none.

    A layout(binding) in a baked shader is left alone, and the resource goes where the manifest says.
    """
    with ExitStack() as objects:
        def make(kind: str) -> int:
            name = ctypes.c_uint()
            getattr(gl, f"glGen{kind}")(1, ctypes.byref(name))
            objects.callback(getattr(gl, f"glDelete{kind}"), 1, ctypes.byref(name))
            return name.value

        gl.glUseProgram(program)
        objects.callback(gl.glUseProgram, 0)
        gl.glBindFramebuffer(FRAMEBUFFER, make("Framebuffers"))
        gl.glFramebufferTexture2D(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, _texture(make, 0, CLEAR_COLOR), 0)
        gl.glBindTexture(TEXTURE_2D, 0)
        gl.glBindVertexArray(make("VertexArrays"))
        _feed_attributes(program, scene, placement, make)
        _feed_uniforms(program, scene)
        _feed_blocks(program, scene, placement, make)
        _feed_textures(program, scene, placement, make)
        gl.glViewport(0, 0, 1, 1)
        gl.glDrawArrays(TRIANGLES, 0, 3)
        pixel = ctypes.create_string_buffer(16)
        gl.glReadPixels(0, 0, 1, 1, RGBA, SCALARS["float"], pixel)
    error = gl.glGetError()
    return {"error": f"OpenGL reports the error {error:#x}"} if error else {"pixel": pixel.raw.hex()}


def _buffer(make: Callable[[str], int], target: int, data: bytes) -> int:
    buffer = make("Buffers")
    gl.glBindBuffer(target, buffer)
    gl.glBufferData(target, ctypes.c_ssize_t(len(data)), data, STATIC_DRAW)
    return buffer


def _texture(make: Callable[[str], int], unit: int, texel: list[float]) -> int:
    texture = make("Textures")
    gl.glActiveTexture(TEXTURE0 + unit)
    gl.glBindTexture(TEXTURE_2D, texture)
    gl.glTexParameteri(TEXTURE_2D, MIN_FILTER, NEAREST)
    gl.glTexParameteri(TEXTURE_2D, MAG_FILTER, NEAREST)
    gl.glTexImage2D(TEXTURE_2D, 0, RGBA32F, 1, 1, 0, RGBA, SCALARS["float"], struct.pack("4f", *texel))
    return texture


def _feed_attributes(program: int, scene: Json, placement: Json | None, make: Callable[[str], int]) -> None:
    for attribute in scene["attributes"]:
        name, scalar = attribute["name"], attribute["scalar"]
        first = placement["locations"].get(name, -1) if placement else gl.glGetAttribLocation(program, name.encode())
        if first < 0:
            continue
        for location, vertices in enumerate(attribute["slots"], first):
            # OpenGL takes flat values from a triangle's last vertex, and the others take them from its first.
            _buffer(make, ARRAY_BUFFER, pack(scalar, vertices[4:] + vertices[:4]))
            gl.glEnableVertexAttribArray(location)
            if scalar == "float":
                gl.glVertexAttribPointer(location, 4, SCALARS[scalar], 0, 0, None)
            else:
                gl.glVertexAttribIPointer(location, 4, SCALARS[scalar], 0, None)


def _uniform_location(program: int, name: str) -> int:
    """A name that the target's version has reserved has gained an underscore."""
    location: int = gl.glGetUniformLocation(program, name.encode())
    if location >= 0:
        return location
    count, active = ctypes.c_int(), ctypes.create_string_buffer(1024)
    gl.glGetProgramiv(program, ACTIVE_UNIFORMS, ctypes.byref(count))
    for index in range(count.value):
        gl.glGetActiveUniform(program, index, len(active), None, None, None, active)
        if re.sub(r"_\b", "", active.value.decode()) in (name, f"{name}[0]"):
            location = gl.glGetUniformLocation(program, active.value)
    return location


def _feed_uniforms(program: int, scene: Json) -> None:
    for uniform in scene["uniforms"]:
        location, count = _uniform_location(program, uniform["name"]), len(uniform["elements"])
        scalar, rows, columns = (uniform["type"][key] for key in ("scalar", "rows", "columns"))
        data = b"".join(pack(scalar, element) for element in uniform["elements"])
        if columns == 1:
            getattr(gl, f"glUniform{rows}{UNIFORM_SUFFIXES[scalar]}")(location, count, data)
        else:
            shape = str(rows) if rows == columns else f"{columns}x{rows}"
            getattr(gl, f"glUniformMatrix{shape}fv")(location, count, 0, data)


def _feed_blocks(program: int, scene: Json, placement: Json | None, make: Callable[[str], int]) -> None:
    for free, block in enumerate(scene["blocks"], FIRST_FREE_BINDING):
        index = max(gl.glGetUniformBlockIndex(program, (block["name"] + suffix).encode()) for suffix in ("", "_"))
        if index < 0:
            continue
        own = ctypes.c_int()
        gl.glGetActiveUniformBlockiv(program, index, UNIFORM_BLOCK_BINDING, ctypes.byref(own))
        if placement and own.value:
            point = placement["bindings"].get(block["name"], free)
        else:
            point = free
            gl.glUniformBlockBinding(program, index, point)
        gl.glBindBufferBase(UNIFORM_BUFFER, point, _buffer(make, UNIFORM_BUFFER, bytes.fromhex(block["hex"])))


def _feed_textures(program: int, scene: Json, placement: Json | None, make: Callable[[str], int]) -> None:
    free = FIRST_FREE_BINDING
    for texture in scene["textures"]:
        location, count = _uniform_location(program, texture["name"]), len(texture["texels"])
        if location < 0:
            continue
        own = ctypes.c_int()
        gl.glGetUniformiv(program, location, ctypes.byref(own))
        if placement and own.value:
            first = placement["bindings"].get(texture["name"], free)
        else:
            first = free
            gl.glUniform1iv(location, count, pack("int", range(first, first + count)))
        for unit, texel in enumerate(texture["texels"], first):
            _texture(make, unit, texel)
        free += count
