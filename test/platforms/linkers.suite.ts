// Each linker finds what is missing, and tells what it has read.
import { expect, test } from "vitest";
import { NEWEST } from "../support/clangs.js";
import { Project } from "../support/run.js";
import { AARCH64_PYTHON, onDrive, prefixOf, WINE } from "./systems.js";

const FILES = {
  "a.hpp": `#include <string>
    std::string have(); int lack();
    inline int hides_lack() { int unseen(); return unseen(); }`,
  "a.cpp": '#include "a.hpp"\nstd::string have() { return "it"; }',
};
const USE = "import a; print(a.have(), hasattr(a, 'lack'), hasattr(a, 'hides_lack'))";
const skipped = (project: Project) =>
  project.json("out/a.report.json").skipped.map(({ name, reason }) => [name, reason]);
const MISSING = ["lack()", "hides_lack()"].map((name) => [name, "missing-symbol"]);

/** Stands for a Python that is only described, since the compiler runs here. */
function describedPython(description: object) {
  return `#!/bin/sh\npython "$@" | jq -c '. + ${JSON.stringify(description)}'\n`;
}

const FOR_WINDOWS = {
  include: `${prefixOf("win-64")}/include`,
  extensionSuffix: ".pyd",
  importLibraries: [`${prefixOf("win-64")}/libs/python312.lib`],
};

test.each(["bfd", "gold", "lld", "mold"])("%s", async (linker) => {
  const project = new Project(FILES, { LDFLAGS: `-fuse-ld=${linker}` });
  await project.sh("mkdir lib; g++ -shared -fPIC a.cpp -o lib/liba.so");
  await project.build("a.hpp -L lib -l a --depfile a.d");
  expect(await project.python(USE)).toBe("it False False");
  expect(skipped(project)).toEqual(MISSING);
  expect(project.read("a.d")).toContain("lib/liba.so");
  const mark = { gold: "gold", lld: "LLD", mold: "mold" }[linker];
  expect((await project.sh("readelf -aW -p .comment out/a.*.so")).stdout.match(/\b(gold|LLD|mold)\b/)?.[0]).toBe(mark);
});

test("g++ builds for aarch64", async () => {
  const project = new Project(FILES);
  await project.sh("aarch64-linux-gnu-g++ -shared -fPIC a.cpp -o liba.so");
  await project.build(`a.hpp -L . -l a --cxx aarch64-linux-gnu-g++ --python ${AARCH64_PYTHON}`);
  expect((await project.sh(`cd out; ${AARCH64_PYTHON} -c "${USE}"`)).stdout).toBe("it False False\n");
});

test("MinGW's g++ and its linker build for Windows", async () => {
  const project = new Project({ ...FILES, python: describedPython(FOR_WINDOWS) });
  await project.sh("chmod +x python; x86_64-w64-mingw32-g++-posix -static -shared a.cpp -o libhave.dll");
  await project.build("a.hpp -L . -l have --cxx x86_64-w64-mingw32-g++-posix --python ./python");
  expect(skipped(project)).toEqual(MISSING);
  await project.sh("cp libhave.dll out");
  const env = { PYTHONPATH: onDrive(project.path("out")) };
  expect((await project.sh(`${WINE} python -c "${USE}"`, { env })).stdout).toBe("it False False\n");
});

test("zig builds for Windows from Linux, with a library of the system's", async () => {
  const project = new Project({
    "a.h": "#include <winsock2.h>\ninline int swapped(int number) { return htons(number); }\nint absent();",
    python: describedPython(FOR_WINDOWS),
  });
  const words = "a.h --cxx zig --python ./python";
  const flags = "-O0 --target=x86_64-windows-gnu";
  await project.sh("chmod +x python");
  await expect(project.build(`${words} -l absent`, flags)).rejects.toThrow("library not found: -l absent");
  await project.sh(`bindline generate ${words} -l ws2_32 --check-symbols -o out -- ${flags}`);
  expect(skipped(project)).toEqual([["absent()", "missing-symbol"]]);
  await project.build(`${words} -l ws2_32`, flags);
  expect((await project.sh(`cd out; ${WINE} python -c "import a; print(a.swapped(1))"`)).stdout).toBe("256\n");
});

test("a bundle is compiled and linked for macOS on arm64", async () => {
  const prefix = prefixOf("osx-arm64");
  const project = new Project({
    ...FILES,
    python: describedPython({ include: `${prefix}/include/python3.12`, extensionSuffix: ".cpython-312-darwin.so" }),
  });
  // It stands for Apple's compiler and SDK. zig has the headers, and a list of the system's symbols that lld can read
  // without its newest processor.
  await project.sh(`zig=$(python -c 'import ziglang; print(ziglang.__path__[0])'); mkdir sdk; cp -L '${prefix}/lib/libc++.dylib' sdk
    perl -0pe 's/,\\s*arm64e\\.x1-\\w+//g; s/arm64e-/arm64-/g' $zig/lib/libc/darwin/libSystem.tbd >sdk/libSystem.tbd
    own=$($zig/zig c++ -target aarch64-macos -E -v -x c++ /dev/null 2>&1 | grep -oE -- '-(isystem|D) [^ ]+' | grep -v 'lib/include$' | xargs)
    own=$(echo $own | sed s/AVAILABILITY_ANNOTATIONS=0/AVAILABILITY_ANNOTATIONS=1/)
    echo "#!/bin/sh
exec ${NEWEST.path} --driver-mode=g++ --target=arm64-apple-macos13 -nostdlibinc -fuse-ld=lld -Qunused-arguments -L$PWD/sdk $own \\"\\$@\\"" >c++
    chmod +x c++ python; ./c++ -dynamiclib -Wl,-undefined,dynamic_lookup -install_name @rpath/liba.dylib a.cpp -o liba.dylib`);
  await project.build("a.hpp -L . -l a --cxx ./c++ --python ./python");
  expect(skipped(project)).toEqual(MISSING);
  const { stdout } = await project.sh(
    `llvm-objdump-${NEWEST.major} --macho --private-headers --syms out/a.cpython-312-darwin.so`,
  );
  for (const wanted of [/ARM64 .* BUNDLE/, /@loader_path\/\.\./, /@rpath\/liba\.dylib/, / g .* _PyInit_a$/m])
    expect(stdout).toMatch(wanted);
});
