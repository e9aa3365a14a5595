import cppyy
import pytest

cppyy.include("cxxopts.hpp")
m = cppyy.gbl
std, NULL = m.std, cppyy.nullptr

X = m.cxxopts


def test_tutorial():
    options = X.Options("ferry", "Books a crossing")
    options.add_options()("v,verbose", "Say more")("s,seats", "How many", X.value["int"]())
    result = options.parse(4, ["ferry", "-v", "--seats", "3"])
    assert result.count("verbose") == 1
    assert getattr(result["seats"], "as")["int"]() == 3


def test_real_work():
    options = X.Options("ferry")
    add = options.add_options("Route")
    add("from", "Port", X.value["std::string"]().default_value("Oban"))
    add("stops", "Calls", X.value["std::vector<std::string>"]())
    options.parse_positional(["stops"])
    result = options.parse(3, ["ferry", "Coll", "Tiree"])
    assert getattr(result["from"], "as")["std::string"]() == "Oban"
    assert list(getattr(result["stops"], "as")["std::vector<std::string>"]()) == ["Coll", "Tiree"]
    assert [(each.key(), each.value()) for each in result.arguments()] == [("stops", "Coll"), ("stops", "Tiree")]
    assert "--from" in str(options.help())
    with pytest.raises(X.exceptions.no_such_option):
        options.parse(2, ["ferry", "--bogus"])
