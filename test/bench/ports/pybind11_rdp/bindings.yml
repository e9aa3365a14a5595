Entry Point: glue.hpp
File List: [glue.hpp, rdp.hpp]
Pkg Config: eigen3
Module Name: _core
Module Doc: Simplifies lines by the Ramer-Douglas-Peucker algorithm.
Attributes: { __version__: { cxx: '"0.1.6"', type: str } }
Select: { names: [LineSegment, rdp, rdp_mask] }
Declarations:
  - { match: "rdp*", intents: { epsilon: { default: 0 }, recursive: { default: true } } }
