import os
import pickle
import shutil
import subprocess
import sys

import bindline
import pytest

QUICK = ["-O0"]


def test_a_system_library():
    z = bindline.load("zlib.h", pkg_config="zlib", flags=QUICK)
    assert z.crc32(0, b"hello", 5) == 0x3610A686
    assert "variadic" in [each["reason"] for each in bindline.report(z)["skipped"]]


@pytest.mark.parametrize("target", ["pybind11", "nanobind"])
def test_an_edit_gives_the_same_process_the_new_code(tmp_path, target):
    def version(number):
        (tmp_path / "v.hpp").write_text(
            f"struct Box {{ int n = {number}; }};\ninline int &state() {{ static int own = {number}; return own; }}"
        )
        return bindline.load(tmp_path / "v.hpp", target=target, flags=QUICK)

    old, new = version(1), version(2)
    assert [(each.Box().n, each.state()) for each in (old, new)] == [(1, 1), (2, 2)]
    assert pickle.loads(pickle.dumps(new.Box(7))).n == 7


def test_two_versions_that_gcc_has_built_share_no_variable(monkeypatch):
    monkeypatch.setenv("CXX", "g++")
    source = "inline int state() {{ static int own = {}; return own++; }}"
    old, new = (bindline.load(source=source.format(number), flags=QUICK) for number in (1, 5))
    assert (old.state(), new.state()) == (1, 5)


def test_many_functions_that_are_not_inline():
    lib = bindline.load(source="".join(f"int number{n}() {{ return {n}; }}\n" for n in range(130)), flags=QUICK)
    assert lib.number129() == 129


def test_a_damaged_module_is_made_again():
    code = "import bindline; m = bindline.load(source='int six() { return 6; }', flags=['-O0']); print(m.six(), m.__file__)"

    def load():
        number, path = subprocess.check_output([sys.executable, "-c", code], text=True).split()
        assert number == "6"
        return path

    os.truncate(load(), 100)
    os.remove(load())
    load()


def test_a_second_load_starts_no_compiler(tmp_path, monkeypatch):
    (tmp_path / "tools").mkdir()
    clang, log = tmp_path / "tools/clang", tmp_path / "log"
    real = next(path for major in range(30, 13, -1) if (path := shutil.which(f"clang-{major}")))
    clang.write_text(f'#!/bin/sh\necho ran >> "{log}"\nexec "{real}" "$@"\n')
    clang.chmod(0o755)
    monkeypatch.setenv("BINDLINE_CLANG", str(clang))
    monkeypatch.setenv("CXX", real.replace("clang-", "clang++-"))
    first = bindline.load(source="inline int one() { return 1; }", flags=QUICK)
    log.unlink()
    assert bindline.load(source="inline int one() { return 1; }", flags=QUICK) is first
    assert (first.one(), log.exists()) == (1, False)


def test_parallel_processes():
    code = "import bindline; print(bindline.load(source='inline int two() { return 2; }', flags=['-O0']).two())"
    running = [subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) for _ in range(3)]
    assert [each.communicate()[0] for each in running] == [b"2\n"] * 3


def test_a_config_and_include_folders(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/api.h").write_text("inline int api_GetCount() { return COUNT; }")
    config = {"Naming": "snake_case", "Predefined Macros": ["COUNT=3"], "API Prefix Removal": ["api_"]}
    assert bindline.load("api.h", include=tmp_path / "lib", config=config, flags=QUICK).get_count() == 3
    (tmp_path / "c.yml").write_text("Entry Point: lib/api.h\nPredefined Macros: [COUNT=4]")
    assert bindline.load(config=tmp_path / "c.yml", flags=QUICK).api_GetCount() == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"source": "int broken() { return missing; }"}, "source.hpp:1:23: error: use of undeclared identifier"),
        ({"source": "int f();", "libraries": ["no_such_library"]}, "library not found: -l no_such_library"),
        ({"source": "int f();", "config": {"Split": "many"}}, "invalid config: Split"),
        ({"source": "int f();", "target": "markdown"}, "markdown gives no module"),
    ],
)
def test_an_error_is_an_exception(arguments, message):
    with pytest.raises(bindline.BindlineError, match=message):
        bindline.load(**arguments)


def test_a_long_build_shows_progress(tmp_path, capsys):
    slow = tmp_path / "slow"
    slow.write_text('#!/bin/sh\nsleep 3\nexec "$@"\n')
    slow.chmod(0o755)
    config = {"Compiler Launcher": str(slow)}
    assert bindline.load(source="inline int three() { return 3; }", config=config, flags=QUICK).three() == 3
    assert "bindline: compile...\n" in capsys.readouterr().err


def test_clearing_the_cache_removes_the_modules(tmp_path):
    env = {**os.environ, "BINDLINE_CACHE_DIR": str(tmp_path)}
    (tmp_path / "modules/old/.bindline").mkdir(parents=True)
    subprocess.run([sys.executable, "-m", "bindline", "cache", "clear"], env=env, check=True)
    assert list((tmp_path / "modules").iterdir()) == []
