import m
import pytest


def test_parse_and_read():
    toml = m.toml
    config = toml.parse('[library]\nname = "toml++"\nauthors = ["A", "B"]\n[dependencies]\ncpp = 17\n')
    assert config["library"]["name"].value_or("") == "toml++"
    assert config["library"]["authors"][1].value_or("") == "B"
    assert config["dependencies"]["cpp"].value_or(0) == 17
    config.insert_or_assign("stars", 3)
    assert "stars = 3" in str(config)
    with pytest.raises(toml.parse_error):
        toml.parse("= 1")
