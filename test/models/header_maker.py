"""Makes a random header, and calls of it in C++ and in Python. Each function returns the number of its line."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Text:
    """One thing, as each language writes it."""

    cxx: str
    python: str
    arguments: tuple = field(default=(), compare=False)

    def __add__(self, other):
        other = Text(other, other) if isinstance(other, str) else other
        return Text(self.cxx + other.cxx, self.python + other.python, other.arguments or self.arguments)

    def inner(self, name):
        return self + Text("::", ".") + name

    def called(self, arguments=()):
        """An object that Python passes is no temporary."""
        in_cxx = [f"lvalue({each.cxx})" if each.cxx.endswith("()") else each.cxx for each in arguments]
        in_python = tuple(each.python for each in arguments)
        return self + Text(f"({', '.join(in_cxx)})", f"({', '.join(in_python)})", in_python)


@dataclass(frozen=True)
class Kind:
    """A parameter's type, with a value of just that type."""

    spelling: str
    value: Text


@dataclass
class Class:
    path: Text
    kind: Kind
    ancestors: list
    methods: set = field(default_factory=set)
    fields: set = field(default_factory=set)
    is_polymorphic: bool = False


PLAIN = [
    Kind("int", Text("1", "1")),
    Kind("long", Text("1L << 40", "1 << 40")),
    Kind("double", Text("1.5", "1.5")),
    Kind("bool", Text("true", "True")),
    Kind("const std::string &", Text('std::string("a")', '"a"')),
]
BODY = "{ return __LINE__; }"
LVALUE = "template <class T> T &lvalue(T &&value) { return value; }"
PRELUDE = ["#include <string>", "#include <type_traits>"]


class HeaderMaker:
    def __init__(self, random, root):
        self.random, self.root = random, Text(f"::{root}", root)
        self.lines, self.calls, self.subclasses = [f"namespace {root} {{"], [], []
        self.classes, self.enums, self.spaces, self.callees = [], [], [], set()
        self.fill(self.root, depth=0)
        self.lines.append("}")
        self.add_random_calls()

    def maybe(self, chance):
        return self.random.random() < chance

    def some(self, items, most):
        return self.random.sample(items, self.random.randint(0, min(most, len(items))))

    def kinds(self):
        return PLAIN + self.enums + [each.kind for each in self.classes] * 2

    def signatures(self, most, least_count=0):
        """Distinct parameter lists."""
        counts = [
            max(least_count, self.random.choice([0, 1, 1, 1, 2])) for _ in range(self.random.randint(1, most))
        ]
        return list(dict.fromkeys(tuple(self.random.choices(self.kinds(), k=count)) for count in counts))

    def parameters(self, kinds, callee):
        """Spells them, and makes the call that fits them best."""
        self.calls.append(callee([each.value for each in kinds]))
        texts = [f"{each.spelling} p{at}" for at, each in enumerate(kinds)]
        if len(kinds) == 2 and self.maybe(0.4):
            texts[1] += f" = {kinds[1].value.cxx}"
            self.calls.append(callee([kinds[0].value]))
        return ", ".join(texts)

    def overloads(self, name, callee, before="", after=""):
        for kinds in self.signatures(4):
            self.lines.append(f"{before}int {name}({self.parameters(kinds, callee.called)}){after} {BODY}")
        if self.maybe(0.15):
            for test, kind in [("is_integral", PLAIN[0]), ("is_floating_point", PLAIN[2])]:
                head = f"template <class T, std::enable_if_t<std::{test}_v<T>, int> = 0>"
                self.lines.append(f"{head} {before}int {name}(T p0){after} {BODY}")
                self.calls.append(callee.called([kind.value]))

    def fill(self, space, depth):
        if self.maybe(0.4):
            name = f"E{len(self.enums)}"
            self.lines.append(f"enum {self.random.choice(['', 'class'])} {name} {{ in_{name} = 1 }};")
            self.enums.append(Kind(space.inner(name).cxx, space.inner(name).inner(f"in_{name}")))
        for name in self.some(["A", "B", "C"], 3):
            self.add_class(space, name)
        for name in self.some(["a", "b"], 2) if depth < 2 else []:
            self.lines.append(f"namespace {name} {{")
            self.fill(space.inner(name), depth + 1)
            self.lines.append("}")
        is_inline = self.maybe(0.2)
        self.lines += ["inline namespace v1 {"] * is_inline
        own = self.some(["f", "g"], 2)
        for name in own:
            self.overloads(name, space.inner(name), before="inline ")
        self.lines += ["}"] * is_inline
        self.add_links(space, own)
        self.spaces.append((space, own))
        self.callees.update(space.inner(name) for name in "fg")

    def add_links(self, space, own):
        for other, _ in self.some(self.spaces, 1):
            self.lines.append(f"namespace link = {other.cxx};")
            self.callees.update(space.inner("link").inner(name) for name in "fg")
        for other, _ in self.some(self.spaces, 2):
            self.lines.append(f"using namespace {other.cxx};")
        for other, names in self.some(self.spaces, 1):
            self.lines += [f"using {other.inner(name).cxx};" for name in names if name not in own]
        for each in self.some(self.classes, 1):
            self.lines.append(f"using Alias = {each.path.cxx};")
            self.calls.append(space.inner("Alias").called() + ".made")

    def choose_bases(self):
        bases = self.some(self.classes, 2)
        bases = [each for each in bases if not any(each.path in other.ancestors for other in bases)]
        ways = ["public", "public", "public virtual", "private"]
        return [(self.random.choice(ways), each) for each in bases]

    def add_class(self, space, name):
        path, bases = space.inner(name), self.choose_bases()
        spelling = f"const {path.cxx} &" if self.maybe(0.7) else path.cxx
        ancestors = [above for _, each in bases for above in [each.path, *each.ancestors]]
        made = Class(path, Kind(spelling, path.called()), ancestors)
        heading = ", ".join(f"{way} {each.path.cxx}" for way, each in bases)
        self.lines += [f"struct {name} {':' * bool(bases)} {heading} {{", "int made = 0;"]
        self.add_conversions(made, name)
        self.add_methods(made, [each for _, each in bases])
        self.add_fields(made, [each for _, each in bases])
        if self.maybe(0.3):
            self.lines.append(f"friend int h(const {name} &) {BODY}")
            self.calls.append(Text("h", space.inner("h").python).called([made.kind.value]))
        self.lines.append("};")
        self.classes.append(made)
        if made.is_polymorphic:
            self.add_override(space, made, name)

    def add_conversions(self, made, name):
        self.lines.append(f"{name}() : made(__LINE__) {{}}")
        self.calls.append(made.kind.value + ".made")
        # Two that start alike could make `T(x)` ambiguous, and generated code has no other way to name a constructor.
        by_first = {kinds[0]: kinds for kinds in self.signatures(3, least_count=1)}
        for kinds in by_first.values() if self.maybe(0.6) else []:
            parameters = self.parameters(kinds, lambda values: made.path.called(values) + ".made")
            self.lines.append(f"{'explicit' * self.maybe(0.3)} {name}({parameters}) : made(__LINE__) {{}}")
        for other in self.some([each for each in self.classes if each.path not in made.ancestors], self.maybe(0.5)):
            body = f"{{ {other.path.cxx} made; made.made = __LINE__; return made; }}"
            self.lines.append(f"{'explicit' * self.maybe(0.3)} operator {other.path.cxx}() const {body}")
            self.calls.append(other.path.called([made.kind.value]) + ".made")

    def add_methods(self, made, bases):
        for name in self.some(["m", "n"], 2):
            self.overloads(name, made.kind.value + f".{name}", after=" const")
            made.methods.add(name)
        for base in bases:
            self.lines += [f"using {base.path.inner(name).cxx};" for name in self.some(sorted(base.methods), 1)]
        if self.maybe(0.2):
            self.overloads("s", made.path.inner("s"), before="static ")
        is_inherited = [each.is_polymorphic for each in bases]
        made.is_polymorphic = any(is_inherited) or self.maybe(0.4)
        if made.is_polymorphic and (sum(is_inherited) != 1 or self.maybe(0.5)):
            self.lines += [
                f"virtual int v() const {BODY}",
                f"virtual ~{made.path.python.split('.')[-1]}() = default;",
            ]
        self.calls.append(made.kind.value + ".v()")
        self.callees.update(made.kind.value + f".{name}" for name in "mns")

    def add_fields(self, made, bases):
        depth = self.random.choice([0, 0, 1, 2, 3])
        for level in range(depth):
            name = f"u{len(self.classes)}_{level}"
            self.lines.append("union { struct {" if self.maybe(0.5) else "struct { struct {")
            self.lines.append(f"int {name} = __LINE__;")
            made.fields.add(name)
        self.lines += ["}; };"] * depth
        made.fields.update(name for each in bases for name in each.fields)
        self.calls += [made.kind.value + f".{name}" for name in sorted(made.fields)]

    def add_override(self, space, made, name):
        self.lines.append(f"inline int ask_{name}(const {name} &p0) {{ return p0.v() < 0 ? p0.v() : __LINE__; }}")
        ask = space.inner(f"ask_{name}")
        sub, number = f"Sub_{self.root.python}_{len(self.classes)}", -len(self.classes)
        self.subclasses.append(
            Text(
                f"struct {sub} : {made.path.cxx} {{ int v() const override {{ return {number}; }} }};",
                f"class {sub}({made.path.python}):\n    def v(self): return {number}",
            )
        )
        self.calls.append(ask.called([made.kind.value]))
        for above in [made.path, *made.ancestors]:
            outer, _, own = above.python.rpartition(".")
            asker = Text(f"::{outer.replace('.', '::')}", outer).inner(f"ask_{own}")
            self.calls.append(asker.called([Text(sub, sub).called()]))

    def add_random_calls(self):
        values = [each.value for each in dict.fromkeys(self.kinds())]
        for callee in sorted(self.callees, key=lambda each: each.cxx):
            self.calls += [callee.called(), *(callee.called([each]) for each in values)]
            self.calls += [callee.called(self.random.choices(values, k=2)) for _ in range(4)]
        for each in self.classes:
            self.calls += [each.path.called([value]) + ".made" for value in values]
