import m


def test_a_repository_with_one_blob_and_one_commit(tmp_path):
    m.git_libgit2_init()
    error, repo = m.git_repository_init(str(tmp_path), False)
    assert error == 0
    oid = m.git_oid()
    assert m.git_blob_create_from_buffer(oid, repo, b"hello\n", 6) == 0
    assert m.git_oid_tostr_s(oid) == "ce013625030ba8dba906f756967f9e9ca394464a"
    _, blob = m.git_blob_lookup(repo, oid)
    assert m.git_blob_rawsize(blob) == 6
    m.git_blob_free(blob)

    _, me = m.git_signature_now("Author", "author@example.com")
    _, index = m.git_repository_index(repo)
    tree_id, commit_id = m.git_oid(), m.git_oid()
    assert m.git_index_write_tree(tree_id, index) == 0
    _, tree = m.git_tree_lookup(repo, tree_id)
    assert m.git_commit_create(commit_id, repo, "HEAD", me, me, "UTF-8", "Initial commit", tree, 0, []) == 0
    _, commit = m.git_commit_lookup(repo, commit_id)
    assert (m.git_commit_message(commit), m.git_commit_author(commit).name) == ("Initial commit", "Author")

    error, _ = m.git_repository_open(str(tmp_path / "absent"))
    assert error == m.GIT_ENOTFOUND
    assert "absent" in m.git_error_last().message
    m.git_repository_free(repo)
    m.git_libgit2_shutdown()
