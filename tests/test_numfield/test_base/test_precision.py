import random
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import flint
import numpy as np
import pytest
from flint import acb, arb, arb_mat

from numfield import get_limits, limits
from numfield._base.precision import exclusive
from numfield._internal import (
    current_precision,
    least_squares,
    nearest_combination,
    newton,
    seems_zero,
    working_precision,
)


def is_free():
    if taken := exclusive.acquire(blocking=False):
        exclusive.release()
    return taken


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signals")
def test_an_interrupt_leaves_no_lock_held_and_no_setting_changed():
    class Interrupt(BaseException):
        pass

    def interrupt(*_):
        raise Interrupt

    inner = working_precision(99)(current_precision)
    rng, before, errors = random.Random(0), (flint.ctx.prec, get_limits()), []
    handler = signal.signal(signal.SIGALRM, interrupt)
    try:
        for _ in range(500):
            try:
                signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 2e-4))
                for _ in range(20_000):  # a signal that strikes in a finaliser is lost
                    with working_precision(200), limits(taps=5), working_precision(300):
                        inner()
            except Interrupt as error:
                errors.append(error)  # as a prompt keeps the last traceback, and with it the frames
            assert (flint.ctx.prec, get_limits()) == before
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
    with ThreadPoolExecutor(1) as pool:
        assert len(errors) > 450 and pool.submit(is_free).result()


def test_blocks_pass_errors_on_and_work_in_an_exit_stack():
    with pytest.raises(KeyError), ExitStack() as stack:
        assert stack.enter_context(limits(taps=7)).taps == 7
        stack.enter_context(working_precision(77))
        assert current_precision() == 77
        raise KeyError
    assert get_limits().taps != 7 and current_precision() != 77


@pytest.mark.parametrize("shape", [(7, 3), (3, 7), (4, 4)])
@working_precision(200)
def test_least_squares_agree_with_numpy(shape):
    rng = np.random.default_rng(1)
    real, right = rng.normal(size=shape), rng.normal(size=shape[0])
    real[:, -1] = real[:, 0]  # so that the shortest solution is asked for
    inverse = least_squares(arb_mat(real.tolist()))
    assert np.allclose(np.array(inverse.tolist(), dtype=float), np.linalg.pinv(real), atol=1e-4)
    matrix = real + 1j * rng.normal(size=shape)
    weights = nearest_combination(matrix.T.tolist(), right.tolist())
    assert np.allclose([complex(x) for x in weights], np.linalg.lstsq(matrix, right, rcond=None)[0])


@working_precision(300)
def test_newton_converges_or_says_that_it_did_not():
    (root,) = newton(lambda x: [(x[0] ** 3 - 2) / (3 * x[0] ** 2)], [1], arb(10) ** -80)
    assert abs(root - arb(2).root(3)) < arb(10) ** -80
    assert newton(lambda x: [(x[0] ** 2 + 1) / (2 * x[0])], [0.3], 1e-9) is None
    assert newton(lambda x: [1 / x[0]], [0], 1e-9) is None
    assert newton(lambda x: [], [5], 0) == [5]


def test_a_ball_seems_zero_at_its_own_scale():
    ball = acb(arb(0, 1e-20), arb(0, 1e-20))
    assert seems_zero(ball, 60) and not seems_zero(ball, 60, scale=1e-10) and not seems_zero(arb("nan"), 1)
