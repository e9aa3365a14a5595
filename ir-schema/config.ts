// The config's keys.
import type {
  BufferRule,
  ExtraMethod,
  Intent,
  KeepAlive,
  MemberRole,
  ParameterRule,
  Property,
  ReturnPolicy,
  Strings,
} from "./bindings.js";
import type { DeclarationKind, ExecutionSpace } from "./declarations.js";
import type { PointerCopy, References, Referent, Role, TextLength } from "./meaning.js";

export interface NamesByKind {
  Function?: string[];
  Struct?: string[];
  Enum?: string[];
  Variable?: string[];
  Alias?: string[];
  Macro?: string[];
  Namespace?: string[];
}

/** Intents by parameter name or 0-based index. */
export type Intents = { [parameter: string]: Intent | ParameterRule };

export interface InstantiateEntry {
  /** `Vec3<float>`, `larger<int>`, `Node::as<int>`, or `scale<int>(int, double)` for one overload. */
  cxx: string;
  name?: string;
  /** Extends the docstring. */
  doc?: string;
}

export interface OpaqueContainer {
  /** A `std::vector`, `std::map` or `std::unordered_map` type, or an alias of one. */
  cxx: string;
  name: string;
  /** Other extension modules do not see the binding. True by default. */
  local?: boolean;
}

export interface ExternalTypeEntry {
  /** A Python expression that gives the Numba type. */
  type: string;
  /** Allows it to replace a type that bindline knows. */
  override?: boolean;
}

export interface AttributeEntry {
  /** The C++ expression that gives its value. */
  cxx: string;
  /** Its Python type in the stub. */
  type?: string;
  /** Its docstring in the stub. */
  doc?: string;
}

export interface ElsewhereEntry {
  /** Its Python type, with each class under its module: `meshes.Mesh`, `tuple[float, float]`. */
  python: string;
  /** A `type_caster` in the headers converts it. Without this it is a class that hand-written code binds. */
  caster?: boolean;
}

export interface ExceptionEntry {
  /** A built-in exception, or a class under its module. */
  raises: string;
  /** The fields and methods that give its arguments. The default is `what()`. */
  args?: string[];
}

export interface Selection {
  kinds?: DeclarationKind[];
  /** Qualified names, globs or `/regular expressions/`. */
  names?: string[];
  attributes?: string[];
  spaces?: ExecutionSpace[];
  /** Also keeps the types that the selection needs. */
  dependencies?: boolean;
}

export interface Rule {
  /** A qualified name, a glob, a `/regular expression/`, or one overload's signature such as `ns::f(int, double)`. */
  match: string;
  /** The name in Python. */
  name?: string;
  /** Leaves it out. A later `false` brings it back. */
  exclude?: boolean;
  /** Replaces the docstring. */
  doc?: string;
  /** Python cannot assign to the field or variable. */
  readonly?: boolean;
  /** pybind11's policy for the result. */
  return_policy?: ReturnPolicy;
  /** `{nurse, patient}` pairs: each is `self`, `return` or a parameter's name. */
  keep_alive?: KeepAlive[];
  /** What the result may point into, and so keeps alive: `self` and parameters. */
  points_into?: string[];
  /** Whether an object of the class points into the objects that it was made from, as an iterator does. */
  borrows?: boolean;
  /** Whether an object of the class that C++ gives to a callback outlives the callback. */
  lasting?: boolean;
  /** `class` makes it an exception class. `thrown` says that an ordinary class may be thrown. */
  exception?: "class" | "thrown" | false;
  /** The method that gives the text of an exception with no `what()`. */
  message?: Referent | false;
  /** Whether `size()` bounds the index of the class's `operator[]`. */
  sequence?: boolean;
  /** The field that counts a pointer field's elements, or the parameter that a function writes its result's length to. */
  counted_by?: Referent | false;
  /** What a pointer field leads to. */
  role?: Role;
  /** The function that frees the result. Python then frees it once. */
  freed_by?: Referent | false;
  /** Whether a variadic function's last fixed parameter is a printf format, or the text before a stored callback's `va_list`. */
  format?: boolean;
  /** Whether the library goes on pointing to the variable arguments. */
  keeps_rest?: boolean;
  /** Whether an enum's enumerators are bits to combine. */
  flags?: boolean;
  /** For a virtual method, or a field or variable that holds a callback: `{text, length}` pairs of positions among its parameters. */
  text_lengths?: TextLength[];
  /** The C structs whose fields this one starts with, and for which a pointer to it will do. */
  starts_as?: string[];
  /** Whether `int()` tries the class's `operator int` when this conversion to a wider integer throws. */
  falls_back?: boolean;
  /** Whether the characters or bytes behind a result or a field are text. With `false`, they are a `Pointer` that is never read as text. */
  text?: boolean;
  /** Whether a callback's exception is thrown through the function, only to a `catch` inside it, or not at all. */
  callbacks_throw?: boolean | "inside";
  /** Whether the class, or one of its methods, is safe for threads by itself, and so waits for no other call. */
  synchronized?: boolean;
  /** Whether Python may copy an object of the class. */
  copies?: boolean;
  /** How the class counts the references to its objects. Python then holds one. */
  references?: References | false;
  /** Whether C++ takes over the object that an override of this method returns a pointer to. */
  result_taken?: boolean;
  /** Whether the function frees the handle that it is given, which then needs nothing that it has kept. */
  ends_handle?: boolean;
  /** Whether an object of the class may hold more than its header shows, and so keep what it is given. */
  hides_state?: boolean;
  /** Which of a call's objects may get the pointers that another holds: `{from, to}` pairs of `self`, parameters, `return` and `library`. */
  pointer_copies?: PointerCopy[];
  /** The struct that a macro in braces initializes, or `false` for none. `dump` reads this. */
  initializes?: Referent | false;
  /** With `true`, calls of the function template are tried first, whatever its scope is called; with `false`, none are. `dump` reads this. */
  deduce?: boolean;
  /** Whether a list or tuple of its fields, or of its constructor's numbers, stands for an object of the class. */
  from_sequence?: boolean;
  /** Whether a field that points to bytes and lacks `const` can be assigned read-only ones, of which it gets a copy. */
  copied?: boolean;
  /** Whether the function, or the making and destroying of the class's objects, uses Python's API, and so keeps the GIL. */
  uses_python?: boolean;
  /** `true` lets other threads make calls while this one runs. `false` keeps the GIL, for C++ that uses Python's API. */
  release_gil?: boolean;
  /** Whether an enum's enumerators are also in the enclosing scope. */
  export_values?: boolean;
  /** Binds a protected member, or all the protected members of a class. */
  expose_protected?: boolean;
  /** Intents, and answers about parameters, by parameter name or 0-based index. */
  intents?: Intents;
  /** Gives the `boxed` intent to every mutable pointer or reference to a number, bool or string. */
  boxed?: boolean;
  /** Gives the `array` intent to every pointer to numbers that is followed by a count. */
  arrays?: boolean;
  /** Makes a function a `method`, `static` method, `property` or `constructor` of a class. */
  as?: MemberRole;
  /** The class for `as`. The default is that of the first parameter, or for `static` and `constructor` that of the result. */
  of?: string;
  /** With `false`, the constructor or conversion operator, or any of the class's, converts no argument by itself. */
  implicit?: boolean;
  /** Special methods that the class does not get, such as `__copy__`. */
  without?: string[];
  /** Copies of one handle are one Python object: those with the same fields, or the same result of this method. */
  identity?: boolean | string;
  /** Python can set any attribute on an object of the class. */
  attributes?: boolean;
  /** The strings that will do for a parameter of this enum: `true` for its names, or a map to its enumerators. */
  strings?: Strings;
  /** A `vector` of numbers or of plain structs is returned as a numpy array. */
  as_array?: boolean;
  /** The function also takes arrays for its numbers, and broadcasts them. */
  broadcast?: boolean;
  /** Gives the class the buffer protocol and DLPack: `true`, or `{data, shape, strides, order, readonly}`. */
  buffer?: boolean | BufferRule;
  /** Whether the method may move the numbers that its class's `buffer` shows, and so raises while an array shows them. */
  moves_buffer?: boolean;
  /** Strings in the result are `bytes`. */
  bytes?: boolean;
  /** Whether OpenCV arrays share memory with numpy. */
  share_memory?: boolean;
  /** `{name, getter, setter, static, doc, return_policy, type}`. An accessor is a method's name or a lambda (code). */
  properties?: Property[];
  /** Names from `Method Sets` to add to the class. */
  method_sets?: string[];
  /** C++ statements run after the class is bound, with the class as `cls` (code). */
  code?: string;
  /** Text added to the class's stub (code). */
  stub?: string;
}

export interface Config {
  /** The headers to parse, when the command line names none. */
  "Entry Point"?: string[];
  /** Keeps only declarations from these files: paths or globs. */
  "File List"?: string[];
  /** What to render: `pybind11`, `nanobind`, `plain-pybind11`, `plain-nanobind`, `pyi`, `numba-cuda`, `numba-cuda-mlir`, `numba`, `markdown`, or a renderer's path. */
  Targets?: string[];
  /** The Python module's name. The default is the first header's name up to its first dot. */
  "Module Name"?: string;
  /** The module's docstring. */
  "Module Doc"?: string;
  /** The Python package that the module is installed in, such as `tally.core`. Modules that import it need to know. */
  Package?: string;
  /** Modules whose types this one uses: each a name in the output folder, or `FOLDER/NAME`. The default is those that the output folder has. */
  Imports?: string[];
  /** Builds a `nanobind` module for the stable ABI, so that one file serves Python 3.12 and later. */
  "Stable ABI"?: boolean;
  /** The name of the main generated file. */
  "Output Name"?: string;
  /** With a plain target: a source of your own, whose marked regions get the bindings (path). */
  Into?: string;
  /** A namespace whose members are the module's own. */
  "Root Namespace"?: string;
  /** How to read the headers. The default is `cuda` for `.cu` and `.cuh` and with `GPU Arch`, else `c++`. */
  Language?: "c" | "c++" | "cuda";
  /** Such as `c++20`. The default is `c++17`, or `gnu17` for C. */
  "Language Standard"?: string;
  /** Include folders. */
  "Clang Include Paths"?: string[];
  /** `NAME` or `NAME=VALUE`, defined when parsing and when compiling (code). */
  "Predefined Macros"?: string[];
  /** `NAME` or `NAME=VALUE`, defined only when parsing (code). */
  "Parse Macros"?: string[];
  /** The encoding of the comments in headers that are not Unicode, such as `shift_jis`. The default is `windows-1252`. */
  "Source Encoding"?: string;
  /** More compiler flags, for parsing and compiling (code). */
  "Compiler Flags"?: string[];
  /** Libraries to link: names as for `-l`, or the paths of libraries and object files. */
  Libraries?: string[];
  /** Folders that hold the libraries. */
  "Library Paths"?: string[];
  /** Packages whose flags `pkg-config` gives. */
  "Pkg Config"?: string[];
  /** A command that runs the compiler, such as `ccache` (code). */
  "Compiler Launcher"?: string;
  /**
   * The number of C++ files to write. The default grows with the number of declarations.
   * @asType integer
   * @minimum 1
   * @maximum 1024
   */
  Split?: number;
  /** Goes on after a C++ error, and reports each invalid declaration. */
  "Bypass Parse Error"?: boolean;
  /** Specializations to bind: C++ strings, or `{cxx, name, doc}` (code). */
  Instantiate?: (string | InstantiateEntry)[];
  /** What a program does with templates, as `bindline.freeze` writes it: classes, and calls with their arguments' types. */
  Uses?: string[];
  /** Names to leave out, under `Function`, `Struct`, `Enum`, `Variable`, `Alias`, `Macro` or `Namespace`. */
  Exclude?: NamesByKind;
  /** Leaves out functions whose names start with one of these. */
  "Skip Prefix"?: string[];
  /** Keeps only what matches all of `kinds`, `names`, `attributes` and `spaces`; `dependencies` adds what that needs. */
  Select?: Selection;
  /** Prefixes to drop from Python names, by kind as in `Exclude`. The first that matches wins. */
  "API Prefix Removal"?: NamesByKind;
  /** `snake_case` renames functions, fields, variables, parameters, namespaces and enumerators. */
  Naming?: "as_written" | "snake_case";
  /** Makes a property of each `getX` or `isX` method and its `setX`. */
  "Pair Accessors"?: boolean;
  /** Rules, applied in order. */
  Declarations?: Rule[];
  /** For each function or `Struct.method`, intents by parameter name or 0-based index. */
  "Function Argument Intents"?: { [functionName: string]: Intents };
  /** Module attributes, from name to C++ expression, or to `{cxx, type, doc}` (code). */
  Attributes?: { [name: string]: string | AttributeEntry };
  /** From a C++ exception to the Python one that is raised for it, or to `{raises, args}`. */
  Exceptions?: { [cxx: string]: string | ExceptionEntry };
  /** From a C++ type that hand-written code binds to its Python type, or to `{python, caster}`. */
  "Bound Elsewhere"?: { [cxx: string]: string | ElsewhereEntry };
  /** Hand-written C and C++ files to compile into the module (code). */
  Sources?: string[];
  /** Functions in those that take the module by reference. They run after everything is bound. */
  Initializers?: string[];
  /** What the target `markdown` describes. The default is `c++`. */
  "Documented API"?: "c++" | "python";
  /** Vectors and maps that Python changes in place: `{cxx, name, local}`. */
  "Opaque Containers"?: OpaqueContainer[];
  /** Named lists of `{name, cxx, returns, parameters, const, virtual, pure, doc}`, for a rule's `method_sets` (code). */
  "Method Sets"?: { [name: string]: ExtraMethod[] };
  /** C++ placed after the includes of each pybind11 or nanobind source (code). */
  "Module Preamble"?: string;
  /** C++ statements run after everything is bound, with the module as `m` (code). */
  "Module Code"?: string;
  /** Text added to the module's stub (code). */
  "Module Stub"?: string;
  /** CUDA architectures such as `sm_80`. Their declarations must agree. */
  "GPU Arch"?: string[];
  /** For each struct, the `numba.types` class that its Numba type derives from. */
  Types?: { [struct: string]: string };
  /** For each struct, `StructModel`, or `PrimitiveModel` for one integer as wide as the struct. */
  "Data Models"?: { [struct: string]: "StructModel" | "PrimitiveModel" };
  /** From a C++ type to a Python expression for its Numba type, or to `{type, override}` (code). */
  "External Types"?: { [cxx: string]: string | ExternalTypeEntry };
  /** Modules, or whole import statements, for a Numba module to import (code). */
  "Additional Import"?: string[];
  /** A Python expression that gives the header for CUDA shims to include (code). */
  "Shim Include Override"?: string;
  /** A folder, relative to the module, that CUDA shims are written to when a kernel uses them. */
  "Shim Folder"?: string;
  /** `.cu`, PTX or other files to link into every kernel that uses the module. */
  "Link Files"?: string[];
  /** Kernels that call a function whose name one of these matches are launched cooperatively. */
  "Cooperative Launch Required Functions Regex"?: string[];
  /** Python expressions `setup` and `teardown`, called with each loaded CUDA module (code). */
  "Module Callbacks"?: { setup?: string; teardown?: string };
  /** The CUDA module fills its own `typing_registry` and `target_registry`, for the user to install. */
  "Use Separate Registry"?: boolean;
  /** Numbast's way to ask for the target `numba-cuda-mlir` in place of `numba-cuda`. */
  "MLIR Backend"?: boolean;
  /** With `numba-cuda-mlir`: the device variables that the linker must keep. It may drop any other that is unused. */
  "Module Link Variables Used"?: string[];
  /** Accepted from Numbast, and not used. */
  Name?: string;
  /** Accepted from Numbast, and not used. */
  Version?: string;
  /**
   * The most class specializations to instantiate.
   * @asType integer
   * @minimum 0
   */
  "Max Specializations"?: number;
  /**
   * How far to follow specializations that only other specializations name.
   * @asType integer
   * @minimum 1
   */
  "Max Instantiation Depth"?: number;
  /**
   * The most members of specializations whose bodies are test-compiled.
   * @asType integer
   * @minimum 0
   */
  "Max Member Checks"?: number;
  /**
   * The most calls of function templates to try. With 0, only what is instantiated is bound.
   * @asType integer
   * @minimum 0
   */
  "Max Deduced Calls"?: number;
  /**
   * If more named function templates than this take no class template, their calls are not searched for. `load` sets it.
   * @asType integer
   * @minimum 0
   */
  "Max Plain Templates"?: number;
  /**
   * If a module has more overloads than this, `load` compiles its functions when they are first needed.
   * @asType integer
   * @minimum 0
   */
  "Max Eager Overloads"?: number;
  /**
   * If more aliases than this name specializations, templates are bound only as far as `Uses` and ordinary code need them. `load` sets it.
   * @asType integer
   * @minimum 0
   */
  "Max Eager Aliases"?: number;
  /**
   * If more headers than this would be kept of a collection such as Boost, those of the parts that the entries only draw on are not. `load` sets it.
   * @asType integer
   * @minimum 0
   */
  "Max Eager Headers"?: number;
}

export const INSTANTIATION_LIMITS = {
  "Max Specializations": 500,
  "Max Instantiation Depth": 5,
  "Max Member Checks": 4000,
  "Max Deduced Calls": 2000,
} as const;

/** The entries of `Instantiate`, each in its long form. */
export function instantiateEntries(config: Config): InstantiateEntry[] {
  return (config.Instantiate ?? []).map((entry) => (typeof entry === "string" ? { cxx: entry } : entry));
}
