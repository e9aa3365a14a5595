import faulthandler
import signal
import subprocess
import sys
import threading

import m
import pytest


@pytest.fixture(autouse=True)
def no_hang():
    faulthandler.dump_traceback_later(120, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


class Job(m.Job):
    def __init__(self, function):
        super().__init__()
        self.run = function


def test_workers_call_an_override_that_calls_the_library():
    counter = m.Counter()
    assert m.on_workers(Job(lambda n: [counter.add() for _ in range(50)] and n), 4) == 6
    assert counter.total == 200


def test_a_worker_calls_a_function_pointer():
    called = []
    m.on_thread(lambda: called.append(1))
    assert called == [1]


def test_an_exception_on_a_worker_is_raised_by_the_waiting_call():
    with pytest.raises(ZeroDivisionError):
        m.on_workers(Job(lambda n: 1 // n), 2)


def test_a_worker_that_catches_gets_the_exception():
    assert m.fails_in_future(lambda: 1 / 0)


def test_calls_from_python_threads_stay_serialized():
    counter, _callback = m.Counter(), Job(None)
    threads = [threading.Thread(target=lambda: [counter.add() for _ in range(300)]) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert counter.total == 1200


def test_another_thread_can_call_during_a_callback():
    loop, ticked = m.Loop(), threading.Event()
    thread = threading.Thread(target=loop.run, args=[ticked.set])
    thread.start()
    assert ticked.wait(60)
    loop.stop()
    thread.join()


def test_a_destructor_joins_a_worker_that_is_calling():
    counter, ticked = m.Counter(), threading.Event()
    ticker = m.Ticker(lambda: (counter.add(), ticked.set()))
    assert ticked.wait(60)
    del ticker
    assert counter.total > 0


@pytest.mark.parametrize(
    "start",
    [
        "ticker = m.Ticker(ticked.set)",
        "threading.Thread(target=m.Loop().run, args=[ticked.set], daemon=True).start()",
    ],
)
def test_exit_is_clean_while_callbacks_run(start):
    code = f"import m, threading\nticked = threading.Event()\n{start}\nticked.wait()"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=100)
    assert (result.returncode, result.stderr) == (0, "")


WAITING = """import m, signal, sys, threading, time
busy, idle, started = m.Counter(), m.Counter(), threading.Event()
signal.signal(signal.SIGINT, signal.default_int_handler)
thread = threading.Thread(target=m.hold, args=[busy, started.set])
thread.start()
started.wait()
time.sleep(0.5)
print(idle.total, flush=True)
try:
    busy.add()
except KeyboardInterrupt:
    print("interrupted")
m.latch.let_go()
thread.join()
print(busy.total)"""


def test_a_long_wait_says_why_and_ends_at_ctrl_c():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", WAITING], **pipes) as child:
        report = child.stderr.readline()
        child.send_signal(signal.SIGINT)
        assert child.communicate() == ("0\ninterrupted\n0\n", "")
    assert report.startswith("bindline: Counter.add() waits for hold()") and "release_gil: true" in report
