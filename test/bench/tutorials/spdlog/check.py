import m


def test_log_to_a_file(tmp_path):
    spdlog = m.spdlog
    path = tmp_path / "basic-log.txt"
    logger = spdlog.basic_logger_mt("basic_logger", str(path))
    spdlog.set_default_logger(logger)
    spdlog.set_pattern("[%l] %v")
    spdlog.info("Welcome to spdlog!")
    spdlog.debug("not shown")
    spdlog.set_level(spdlog.level.debug)
    logger.debug(42)
    logger.flush()
    assert path.read_text() == "[info] Welcome to spdlog!\n[debug] 42\n"
