from tests.commands import mrtas, mrtas_process


def test_after_prepare_no_search_compiles(tmp_path):
    assert mrtas("prepare").out.startswith("Ready.")
    for name in ("four-tasks", "ferry"):
        code, _, err = mrtas_process("solve", name, "--generations", 1, "--threads", 1, "-o", tmp_path / name)
        assert (code, "compiling" in err) == (0, False)


def test_without_a_cache_there_is_nothing_to_prepare(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    code, _, err = mrtas("prepare")
    assert (code, "Set NUMBA_CACHE_DIR" in err) == (2, True)
