import m
import numpy as np


def test_write_a_sine_and_read_it(tmp_path):
    path = str(tmp_path / "sine.wav")
    info = m.SF_INFO()
    info.samplerate, info.channels, info.format = 44100, 2, m.SF_FORMAT_WAV | m.SF_FORMAT_FLOAT
    samples = np.sin(np.arange(200) / 10)
    file = m.sf_open(path, m.SFM_WRITE, info)
    assert m.sf_write_double(file, samples, 200) == 200
    assert m.sf_close(file) == 0

    info = m.SF_INFO()
    file = m.sf_open(path, m.SFM_READ, info)
    assert (info.frames, info.channels, info.samplerate) == (100, 2, 44100)
    read = np.zeros(200)
    assert m.sf_readf_double(file, read, 100) == 100
    assert np.allclose(read, samples, atol=1e-6)
    m.sf_close(file)
    assert m.sf_open(str(tmp_path / "absent.wav"), m.SFM_READ, m.SF_INFO()) is None
    assert "No such file" in m.sf_strerror(None)
