import ctypes

import m


def test_get_in_memory(tmp_path):
    (tmp_path / "page.txt").write_text("hello")
    chunks = []

    def write(contents, size, count, user):
        user.append(bytes(contents[: size * count]))
        return size * count

    assert m.curl_global_init(m.CURL_GLOBAL_ALL) == m.CURLE_OK
    curl = m.curl_easy_init()
    m.curl_easy_setopt(curl, m.CURLOPT_URL, (tmp_path / "page.txt").as_uri())
    m.curl_easy_setopt(curl, m.CURLOPT_WRITEFUNCTION, m.curl_write_callback(write))
    m.curl_easy_setopt(curl, m.CURLOPT_WRITEDATA, chunks)
    assert m.curl_easy_perform(curl) == m.CURLE_OK
    size = ctypes.c_int64()
    assert m.curl_easy_getinfo(curl, m.CURLINFO_SIZE_DOWNLOAD_T, ctypes.byref(size)) == m.CURLE_OK
    m.curl_easy_cleanup(curl)
    assert (chunks, size.value) == ([b"hello"], 5)
