Module Doc: An existing API.
Attributes: { VERSION: { cxx: 'std::string("1.2")', type: str, doc: The release. } }
Instantiate: [{ cxx: Grid<float>, name: Grid }]
Exceptions:
  Missing: { raises: KeyError, args: what }
  Clash: { raises: test_stated.Clash, args: [node, code] }
  std::out_of_range: LookupError
Declarations:
  - { match: Space, strings: { l2: Euclid, cosine: Cosine } }
  - { match: Level, strings: true }
  - { match: weigh, intents: { strength: { strings: { weak: 0.5, strong: strong }, default: weak } } }
  - match: query
    intents:
      k: { name: count, default: 10 }
      limit: { default: { python: math.inf } }
      label: { default: "" }
      skip: { default: [1, 2] }
      from: { default: { python: "Vec(y=3)" } }
      space: { default: Cosine }
  - { match: inner::walk, intents: { step: { default: { python: Step(2) } } } }
  - { match: exact, intents: { flag: { convert: false } } }
  - { match: Index::create, as: constructor }
  - { match: index_named, as: constructor }
  - { match: index_state, as: method, name: __getstate__ }
  - { match: index_from_state, as: constructor, name: __setstate__ }
  - { match: Metres::Metres(const std::string &), implicit: false }
  - { match: Metres, without: [__copy__] }
  - { match: Node, identity: key, attributes: true }
  - { match: Ticket, identity: true }
  - { match: "/^(squares|points|triples|nothing|flags|Store::kept)$/", as_array: true }
  - { match: "/^(blend|shifted|rotate|tally|root|Store::scaled)$/", broadcast: true }
  - { match: trace, intents: { a: { shape: [n, n] } } }
  - match: multiply
    intents:
      a: { intent: array, shape: [m, k] }
      b: { intent: array, shape: [k, n] }
      c: { intent: out_return, shape: [m, n] }
  - { match: number_columns, intents: { a: { intent: array, shape: [rows, 2], order: F } } }
  - { match: Image, buffer: { shape: [rows, columns] } }
  - { match: Store, buffer: { data: values, shape: [half], strides: [2], readonly: true } }
  - { match: vec_tuple, as: method, name: as_tuple }
  - { match: "/^[gs]et_sum$/", as: property, name: sum }
  - { match: vec_times, as: method, name: __mul__ }
  - { match: unit, as: static }
  - { match: metres_from, as: constructor }
Bound Elsewhere:
  Mesh: Mesh
  Shading: Shading
  Celsius: { python: float, caster: true }
Sources: by-hand.cpp
Initializers: old::bind_mesh
Module Stub: |
  class Mesh:
      faces: int
  def apply(f: object, all: list[int], /) -> int: ...
  class Shading: ...
  def overheat() -> None: ...
