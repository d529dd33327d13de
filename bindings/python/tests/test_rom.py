import _thread
import threading
from importlib import metadata

import pytest
import spectrum_sin as zx


def test_another_image_is_really_run(patched, tmp_path):
    (tmp_path / "my.rom").write_bytes(patched(0x37D6, 0xFA))
    assert zx.Calculator(tmp_path / "my.rom").sin(1) != zx.sin(1)
    ran = zx.run("10 PRINT SIN 1", rom=tmp_path / "my.rom")
    assert (ran.mismatches, ran.examples[0].operation, ran.examples[0].operands) == (1, "sin", [1])
    with pytest.raises(zx.Fault, match="loops without end"):
        zx.Calculator(patched(0x37B5, 0x18, 0xFE)).sin(1)


def test_a_bad_image_is_refused(patched):
    with pytest.raises(ValueError, match="3 bytes"):
        zx.Calculator(b"\1\2\3")
    two = patched(0x37D6, 0xFA) + zx.Calculator().image
    with pytest.raises(ValueError, match="pages 0 and 1"):
        zx.Calculator(two)
    assert zx.Calculator(two, page=1).sin(1) == zx.sin(1)
    with pytest.raises(ValueError, match="no such page"):
        zx.Calculator(page=1)


def test_a_program_is_answered_stopped_or_refused():
    assert zx.run("10 INPUT a,b$: PRINT a*2;b$", input=[21, "!"]).output == "42!\n"
    assert not zx.run("10 INPUT a").complete
    stopped = zx.run("10 PRINT 1\n20 GO TO 20", time_limit=0.5)
    assert (stopped.report, stopped.complete) == (None, False)
    with pytest.raises(ValueError, match="line 1 of the file, column 12"):
        zx.run("10 PRINT 1+*2")
    with pytest.raises(ValueError, match="is a listing"):
        zx.run("10 STOP", program=1)


def test_ctrl_c_ends_a_program():
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        zx.run("10 GO TO 10")


def test_the_package_carries_amstrads_notice():
    [notice] = [file for file in metadata.files("spectrum-sin") if file.name == "NOTICE"]
    assert zx.NOTICE in " ".join(notice.read_text().split())
