import ctypes

import cppyy

cppyy.load_library("hunspell-1.7")
cppyy.include("hunspell/hunspell.hxx")
m = cppyy.gbl
std, NULL = m.std, cppyy.nullptr

AFFIXES = "SET UTF-8\nTRY esianrtolcdugmphbyfvkwz\nSFX S Y 1\nSFX S 0 s .\n"
WORDS = "3\nharbour/S\nlantern/S\ncafé\n"


def speller(folder):
    (folder / "x.aff").write_text(AFFIXES)
    (folder / "x.dic").write_text(WORDS)
    return m.Hunspell(str(folder / "x.aff"), str(folder / "x.dic"))


def test_tutorial(tmp_path):
    h = speller(tmp_path)
    assert h.spell("lanterns")
    assert not h.spell("lantren")
    assert list(h.suggest("lantren")) == ["lantern"]


def test_real_work(tmp_path):
    h = speller(tmp_path)
    assert h.get_dict_encoding() == "UTF-8"
    assert h.spell("café")
    assert list(h.stem("harbours")) == ["harbour"]
    assert list(h.stem(h.analyze("lanterns"))) == ["lantern"]
    assert h.add_with_affix("quay", "harbour") == 0
    assert h.spell("quays")
    h.remove("lantern")
    info = ctypes.c_int(0)
    assert not h.spell("lantern", info)
    assert info.value & cppyy.macro("SPELL_FORBIDDEN")
    (tmp_path / "more.dic").write_text("1\njetty\n")
    h.add_dic(str(tmp_path / "more.dic"))
    assert [w for w in "jetty quay pier".split() if not h.spell(w)] == ["pier"]
