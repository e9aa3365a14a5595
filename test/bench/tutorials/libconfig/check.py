import m
import pytest


def test_read_and_change():
    libconfig = m.libconfig
    config = libconfig.Config()
    config.readString('name = "Books"; inventory = { books = ({ title = "Treasure Island"; qty = 5; }); };')
    assert config.lookup("name").c_str() == "Books"
    book = config.getRoot()["inventory"]["books"][0]
    assert int(book["qty"]) == 5
    book["qty"] = 7
    book.add("price", libconfig.Setting.TypeFloat)
    book["price"] = 9.5
    assert (int(book["qty"]), float(book["price"])) == (7, 9.5)
    with pytest.raises(libconfig.SettingNotFoundException):
        config.lookup("owner")
