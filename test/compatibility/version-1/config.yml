Entry Point: stored.hpp
Module Name: stored
Instantiate: [lib::larger<int>]
Opaque Containers: [{ cxx: "std::vector<int>", name: IntVector }]
Declarations:
  - { match: lib::split, name: divide, intents: { lowest: out_return } }
