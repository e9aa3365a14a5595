Entry Point: shaped.hpp
Module Name: shaped
Output Name: glue_code.cpp
Root Namespace: lib
Instantiate:
  - lib::larger<int>
  - { cxx: "lib::larger<double>", name: larger_real, doc: For real numbers. }
  - { cxx: "lib::Box<float>", name: FloatBox, doc: Holds a float. }
  - lib::Number::as<int>
Attributes:
  VERSION: lib::version * 2
  TITLE: std::string("shaped")
Pair Accessors: true
Opaque Containers:
  - { cxx: "std::vector<int>", name: IntVector }
  - { cxx: "std::map<std::string, double>", name: Prices, local: false }
Method Sets:
  described:
    - { name: size_in_bytes, cxx: "[](const Self &) { return sizeof(Self); }", returns: std::size_t, doc: Its size. }
  labelled:
    - { name: label, returns: std::string, const: true, virtual: true }
  weighed:
    - { name: weight, returns: int, const: true, pure: true }
Module Preamble: "inline int twice(int n) { return 2 * n; }"
Module Code: 'm.def("twice", &twice, py::arg("n"));'
Module Stub: "def twice(n: int) -> int: ..."
Declarations:
  - { match: lib::old_name, name: new_name, doc: Renamed. }
  - { match: "lib::internal_*", exclude: true }
  - { match: "/debug_\\d+$/", exclude: true }
  - { match: lib::pick(double), name: pick_real }
  - { match: lib::releases_gil, release_gil: true }
  - { match: lib::divide, intents: { quotient: out_return, 3: out_return } }
  - { match: lib::corners, intents: { values: { intent: out_return, length: 2 } } }
  - { match: lib::raw, bytes: true }
  - { match: lib::Mode, export_values: true }
  - { match: lib::Plain, export_values: false }
  - { match: lib::Counted::id, readonly: true }
  - { match: lib::Counted::limit, readonly: true }
  - { match: lib::make_counted, return_policy: take_ownership }
  - { match: lib::Shelf::copied, return_policy: copy }
  - { match: lib::watch, keep_alive: [{ nurse: shelf, patient: counted }] }
  - { match: lib::Guarded, expose_protected: true }
  - match: lib::Dial
    properties:
      - { name: height, getter: level, setter: change_level, doc: How high. }
      - { name: total, getter: count, setter: recount, static: true }
      - { name: doubled, getter: "[](const lib::Dial &d) { return 2 * d.level(); }", type: int }
    code: 'cls.def("greet", [](const lib::Dial &) { return "hi"; });'
    stub: "def greet(self) -> str: ..."
  - { match: lib::Shelf, properties: [{ name: snapshot, getter: copied, return_policy: copy }] }
  - { match: lib::Animal, method_sets: [described, labelled] }
  - { match: lib::Rock, method_sets: [described, weighed] }
  - { match: lib::toggle, boxed: true }
  - { match: lib::scale, arrays: true }
