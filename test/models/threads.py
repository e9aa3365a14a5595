"""Random schedules of threads, callbacks, joins and mutexes. None may hang, race or lose a call."""

import faulthandler
import sys
import threading
import time

from m import schedules as m
from seeds import run_seeds

WATCHDOG_SECONDS = 60


class Job(m.Job):
    def __init__(self, work):
        super().__init__()
        self.work = work

    def run(self):
        self.count()
        self.work()


class Game:
    LEAVES = ("transfer", "total", "append", "log_entry", "write_entry", "tally", "pause")
    NESTING = (
        "call",
        "task",
        "dropped_task",
        "workers",
        "function_pointer",
        "solve",
        "python_thread",
        "log",
        "serve",
    )

    def __init__(self, random):
        self.random, self.done, self.errors = random, [], []
        self.ledgers = [m.Ledger(entries=[m.Entry()]) for _ in range(2)]
        self.logger = m.Logger()
        self.logger.set_sink(lambda n: self.run(self.sink))
        self.sink = self.plan(0)

    def plan(self, depth):
        """Steps, each with the steps of its callback."""
        names = self.random.choices(self.LEAVES + (self.NESTING if depth else ()), k=self.random.randint(1, 4))
        return [
            (name, self.random.randrange(2), self.plan(depth - 1) if name in self.NESTING else []) for name in names
        ]

    def run(self, steps):
        try:
            for name, which, inner in steps:
                getattr(self, name)(self.ledgers[which], lambda inner=inner: self.run(inner))
                self.done.append((name, which))
        except BaseException as error:
            self.errors.append(error)

    def transfer(self, ledger, _):
        ledger.transfer()

    def total(self, ledger, _):
        assert ledger.total() == 100

    def append(self, ledger, _):
        ledger.entries.append(m.Entry(1))

    def log_entry(self, ledger, _):
        ledger.log(1)

    def write_entry(self, ledger, _):
        ledger.entries[0].value = -1

    def tally(self, *_):
        m.tally(1)

    def pause(self, *_):
        time.sleep(0.001)

    def call(self, _, inner):
        m.call(inner)

    def task(self, _, inner):
        m.Task(inner).join()

    def dropped_task(self, _, inner):
        m.Task(inner)

    def workers(self, _, inner):
        job = Job(inner)
        m.on_workers(job, 2)
        assert job.runs == 2

    def function_pointer(self, _, inner):
        m.on_thread(inner)

    def solve(self, _, inner):
        solver, seen = m.Solver(), []
        solver.set_report(lambda: (seen.append(solver.best()), inner()))
        solver.solve()
        solver.set_report(None)
        assert seen == [1]

    def python_thread(self, _, inner):
        thread = threading.Thread(target=inner)
        thread.start()
        thread.join()

    def log(self, *_):
        self.logger.log(1)

    def serve(self, _, inner):
        server = m.Server()
        thread = threading.Thread(target=server.run)
        thread.start()
        inner()
        server.stop()
        thread.join()

    def play(self):
        before = m.tally(0)
        threads = [threading.Thread(target=self.run, args=[self.plan(2)]) for _ in range(3)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        self.logger.set_sink(None)
        if self.errors:
            raise self.errors[0]
        count = self.done.count
        assert m.tally(0) - before == count(("tally", 0)) + count(("tally", 1))
        for which, ledger in enumerate(self.ledgers):
            assert ledger.transfers == count(("transfer", which))
            assert len(ledger.entries) == 1 + count(("append", which)) + count(("log_entry", which))
            assert ledger.entries[0].value == -bool(count(("write_entry", which)))


def play(random):
    faulthandler.dump_traceback_later(WATCHDOG_SECONDS, exit=True)
    sys.setswitchinterval(random.choice([1e-5, 5e-3]))
    Game(random).play()
    faulthandler.cancel_dump_traceback_later()


run_seeds(play, 40)
