// Included by SPIRV-Cross. The stand-in declares everything in metal_stdlib.
