"""Living in an interpreter: its lock, Ctrl-C, small stacks, exhausted memory, and other processes."""

import threading
import time

import pytest

import hhcert

# Each takes many seconds. The second is one call of FLINT's primality proof, which cannot be cancelled.
LONG_CALLS = {
    "a height": 'hhcert.Curve("x^5 - x + 1").height((0, 1), digits=100_000)',
    "a step of FLINT's": 'hhcert.Curve("x^5 - x + 1").local(2**2000 + 841)',
    "a batch": 'list(hhcert.batch("periods", ["x^5 - x + 1"] * 100, digits=100_000))',
}


def test_other_threads_run_and_can_cancel(curve):
    cancel = threading.Event()
    ticks = []

    def tick():
        for _ in range(200):
            time.sleep(0.001)
            ticks.append(time.monotonic())
        cancel.set()

    threading.Thread(target=tick).start()
    with pytest.raises(hhcert.CancelledError):
        curve.periods(digits=100_000, cancel=cancel)
    # If the lock were given up only when the caller looks for Ctrl-C, each tick would take 50 ms.
    assert ticks[-1] - ticks[0] < 5


def test_a_timeout_stops_the_work(curve):
    with pytest.raises(hhcert.LimitError, match="timeout"):
        curve.periods(digits=100_000, timeout=0.2)


def test_progress_is_reported_and_can_stop_the_work(curve):
    def stop_once_counting(stage, fraction):
        if stage == "counting points" and 0 < fraction < 1:
            raise StopIteration

    with pytest.raises(StopIteration):
        curve.traces(10**7, progress=stop_once_counting)


@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_returns_within_a_second(script, name):
    script(f"""
        import os, signal, threading, time
        import hhcert

        def interrupt():
            global sent
            sent = time.monotonic()
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.7, interrupt).start()
        try:
            {LONG_CALLS[name]}
        except KeyboardInterrupt:
            assert time.monotonic() - sent < 1
        else:
            raise AssertionError("it ended by itself")
        assert hhcert.Curve("x^5 + 1").torsion().order == 10
    """)


def test_no_thread_outlives_a_call_or_its_cancelling(script):
    script("""
        import os, time
        import hhcert

        curve = hhcert.Curve("x^5 - x + 1")
        curve.bsd()
        try:
            curve.traces(10**8, timeout=0.3)
        except hhcert.LimitError:
            pass
        deadline = time.monotonic() + 5
        while len(os.listdir("/proc/self/task")) > 1:
            assert time.monotonic() < deadline
            time.sleep(0.01)
    """)


def test_the_interpreter_can_leave_in_the_middle_of_a_batch(script):
    start = time.monotonic()
    script("""
        import hhcert

        rows = hhcert.batch("periods", ["x^3 + 1"] + ["x^41 - x + 1"] * 100, digits=2000)
        next(rows)
    """)
    assert time.monotonic() - start < 20


def test_deep_input_on_a_small_stack(script):
    printed = script("""
        import threading
        import hhcert

        def work():
            print(hhcert.Curve("(" * 60 + "x^5 - x + 1" + ")" * 60).bsd().sha)
            try:
                hhcert.Curve("(" * 100_000)
            except hhcert.Error:
                print("refused")

        threading.stack_size(64 * 1024)
        thread = threading.Thread(target=work)
        thread.start()
        thread.join()
    """)
    assert printed.split() == ["1", "refused"]


def test_an_abort_for_lack_of_memory_becomes_an_exception(script):
    printed = script("""
        import resource
        import hhcert

        curve = hhcert.Curve("x^7 - x + 1")
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        with open("/proc/self/statm") as file:
            used = int(file.read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + (20 << 20), hard))
        try:
            curve.traces(2 * 10**9, threads=1, timeout=60)
        except hhcert.InternalError as error:
            resource.setrlimit(resource.RLIMIT_AS, (soft, hard))
            print(error, hhcert.Curve("x^5 + 1").torsion().order)
    """)
    assert printed.strip().endswith("out of memory 10")


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_multiprocessing_after_threads_were_used(script, method):
    script(f"""
        import multiprocessing
        import hhcert

        if __name__ == "__main__":
            curve = hhcert.Curve("x^5 - x + 1")
            points = [n * curve.point(0, 1) for n in range(1, 5)]
            expected = curve.bsd()
            with multiprocessing.get_context("{method}").Pool(2) as pool:
                assert pool.map(hhcert.Point.height, points) == [point.height() for point in points]
                assert pool.apply(curve.bsd) == expected
                try:
                    pool.apply(hhcert.Curve, ["x^3"])
                except hhcert.InputError:
                    pass
                else:
                    raise AssertionError("the error was lost")
    """)
