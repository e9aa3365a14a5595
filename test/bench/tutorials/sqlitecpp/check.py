import m
import pytest


def test_query():
    sqlite = m.SQLite
    db = sqlite.Database(":memory:", sqlite.OPEN_READWRITE | sqlite.OPEN_CREATE)
    db.exec("CREATE TABLE test (id INTEGER PRIMARY KEY, value TEXT, size INTEGER)")
    transaction = sqlite.Transaction(db)
    assert db.exec("INSERT INTO test VALUES (NULL, 'small', 3), (NULL, 'large', 9)") == 2
    transaction.commit()
    query = sqlite.Statement(db, "SELECT * FROM test WHERE size > ?")
    query.bind(1, 6)
    rows = []
    while query.executeStep():
        rows.append((query.getColumn(0).getInt(), query.getColumn(1).getText(), int(query.getColumn("size"))))
    assert rows == [(2, "large", 9)]
    with pytest.raises(sqlite.Exception):
        db.exec("SELECT * FROM missing")
