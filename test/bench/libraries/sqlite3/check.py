import m


def test_a_query():
    status, db = m.sqlite3_open(":memory:")
    assert status == m.SQLITE_OK
    assert m.sqlite3_exec(db, "create table t(a, b); insert into t values (7, 'x')", None, None)[0] == 0
    status, statement, _ = m.sqlite3_prepare_v2(db, "select a, b from t", -1)
    assert m.sqlite3_step(statement) == m.SQLITE_ROW
    assert (m.sqlite3_column_int(statement, 0), m.sqlite3_column_text(statement, 1).string()) == (7, b"x")
    assert (m.sqlite3_finalize(statement), m.sqlite3_close(db)) == (0, 0)


def test_an_error_message():
    _, db = m.sqlite3_open(":memory:")
    status, message = m.sqlite3_exec(db, "nonsense", None, None)
    assert status == m.SQLITE_ERROR and "syntax error" in message
