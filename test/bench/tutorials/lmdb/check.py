import m


def test_put_and_read_with_a_cursor(tmp_path):
    status, env = m.mdb_env_create()
    assert (status, m.mdb_env_open(env, tmp_path, 0, 0o664)) == (0, 0)
    _, txn = m.mdb_txn_begin(env, None, 0)
    dbi = m.Ref()
    assert m.mdb_dbi_open(txn, None, 0, dbi) == 0
    key, data = m.MDB_val(3, bytearray(b"key")), m.MDB_val(5, bytearray(b"va\0ue"))
    assert m.mdb_put(txn, dbi.value, key, data, 0) == 0
    assert m.mdb_txn_commit(txn) == 0
    _, txn = m.mdb_txn_begin(env, None, m.MDB_RDONLY)
    _, cursor = m.mdb_cursor_open(txn, dbi.value)
    key, data = m.MDB_val(), m.MDB_val()
    assert m.mdb_cursor_get(cursor, key, data, m.MDB_NEXT) == 0
    assert (bytes(key.mv_data), bytes(data.mv_data)) == (b"key", b"va\0ue")
    assert m.mdb_cursor_get(cursor, key, data, m.MDB_NEXT) == m.MDB_NOTFOUND
    m.mdb_cursor_close(cursor)
    m.mdb_txn_abort(txn)
    m.mdb_env_close(env)
