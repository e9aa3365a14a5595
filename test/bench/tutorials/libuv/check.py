import m


def test_hello_world():
    loop = m.uv_loop_t()
    assert m.uv_loop_init(loop) == 0
    assert m.uv_run(loop, m.UV_RUN_DEFAULT) == 0
    assert m.uv_loop_close(loop) == 0


def test_idling():
    counted = []

    def wait_for_a_while(handle):
        counted.append(1)
        if len(counted) >= 1000:
            m.uv_idle_stop(handle)

    idler = m.uv_idle_t()
    m.uv_idle_init(m.uv_default_loop(), idler)
    m.uv_idle_start(idler, wait_for_a_while)
    m.uv_run(m.uv_default_loop(), m.UV_RUN_DEFAULT)
    assert len(counted) == 1000
    m.uv_close(idler, None)
    m.uv_run(m.uv_default_loop(), m.UV_RUN_DEFAULT)
    assert m.uv_loop_close(m.uv_default_loop()) == 0
