"""A vertex and a fragment shader, with the values to draw them with and the pixel that they should give."""
from dataclasses import dataclass
from pathlib import Path

from .drawing.scene import Pixel, Scene


@dataclass(frozen=True)
class Program:
    version: int
    # Without a #version line, which a jMonkeyEngine technique supplies.
    vertex: str
    fragment: str
    scene: Scene
    pixel: Pixel

    def sources(self) -> list[str]:
        return [f"#version {self.version} core\n#line 1\n{text}" for text in (self.vertex, self.fragment)]

    def write_pack(self, folder: Path) -> None:
        folder.mkdir(parents=True)
        (folder / "m.vert").write_text(self.vertex)
        (folder / "m.frag").write_text(self.fragment)
        (folder / "M.j3md").write_text(f"""MaterialDef M {{
    Technique {{
        VertexShader GLSL{self.version} : m.vert
        FragmentShader GLSL{self.version} : m.frag
    }}
}}
""")
