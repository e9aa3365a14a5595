import m

db = m.leveldb


def test_puts_gets_and_iterates(tmp_path):
    options = db.Options()
    options.create_if_missing = True
    status, store = db.DB.Open(options, str(tmp_path / "db"))
    assert status.ok() and store.Put(db.WriteOptions(), "key", "value").ok()
    assert store.Get(db.ReadOptions(), "key", "")[1] == "value"
    cursor = store.NewIterator(db.ReadOptions())
    cursor.SeekToFirst()
    assert cursor.key().ToString() == "key"
