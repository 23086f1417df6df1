"""Mesa's OpenGL and OpenGL ES through EGL, with no window."""
import ctypes
from functools import cache

egl = ctypes.CDLL("libEGL.so.1")
gl = ctypes.CDLL("libGL.so.1")
egl.eglGetPlatformDisplay.restype = ctypes.c_void_p
egl.eglCreateContext.restype = ctypes.c_void_p

EGL_PLATFORM_SURFACELESS = 0x31DD
EGL_OPENGL_ES_API, EGL_OPENGL_API = 0x30A0, 0x30A2
EGL_MAJOR_VERSION, EGL_MINOR_VERSION, EGL_NONE = 0x3098, 0x30FB, 0x3038
EGL_PROFILE_MASK, EGL_CORE_PROFILE = 0x30FD, 1
COMPILE_STATUS, LINK_STATUS = 0x8B81, 0x8B82
SHADER_TYPES = {"vertex": 0x8B31, "tess-control": 0x8E88, "tess-evaluation": 0x8E87, "geometry": 0x8DD9,
                "fragment": 0x8B30, "compute": 0x91B9}
LOG_BYTES = 1 << 16


@cache
def _display() -> ctypes.c_void_p:
    display = ctypes.c_void_p(egl.eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS, None, None))
    if not egl.eglInitialize(display, None, None):
        raise RuntimeError("EGL has no surfaceless display")
    return display


@cache
def _context(*attributes: int) -> ctypes.c_void_p:
    terminated = (ctypes.c_int * (len(attributes) + 1))(*attributes, EGL_NONE)
    return ctypes.c_void_p(egl.eglCreateContext(_display(), None, None, terminated))


def use_version(version: str) -> None:
    """Makes current the context for a GLSL version such as "330" or "300es". From 150, that is a core profile."""
    egl.eglBindAPI(EGL_OPENGL_ES_API if version.endswith("es") else EGL_OPENGL_API)
    if version.endswith("es"):
        context = _context(EGL_MAJOR_VERSION, 2)
    elif int(version) >= 150:
        context = _context(EGL_MAJOR_VERSION, 3, EGL_MINOR_VERSION, 3, EGL_PROFILE_MASK, EGL_CORE_PROFILE)
    else:
        context = _context()
    if not context or not egl.eglMakeCurrent(_display(), None, None, context):
        raise RuntimeError(f"Mesa has no context for GLSL {version}")


def attach(program: int, stage: str, source: str) -> str | None:
    """Compiles a stage into a program, and returns the log if that fails."""
    shader = gl.glCreateShader(SHADER_TYPES[stage])
    gl.glShaderSource(shader, 1, ctypes.byref(ctypes.c_char_p(source.encode())), None)
    gl.glCompileShader(shader)
    status, log = ctypes.c_int(), ctypes.create_string_buffer(LOG_BYTES)
    gl.glGetShaderiv(shader, COMPILE_STATUS, ctypes.byref(status))
    gl.glGetShaderInfoLog(shader, LOG_BYTES, None, log)
    gl.glAttachShader(program, shader)
    gl.glDeleteShader(shader)
    return None if status.value else log.value.decode(errors="replace")


def link(program: int) -> str | None:
    """Returns the log if linking fails."""
    gl.glLinkProgram(program)
    status, log = ctypes.c_int(), ctypes.create_string_buffer(LOG_BYTES)
    gl.glGetProgramiv(program, LINK_STATUS, ctypes.byref(status))
    gl.glGetProgramInfoLog(program, LOG_BYTES, None, log)
    return None if status.value else log.value.decode(errors="replace")
