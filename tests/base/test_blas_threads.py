from threadpoolctl import threadpool_info, threadpool_limits

import dmimo


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_a_large_solve_holds_blas_to_one_thread_and_restores_it():
    during = []
    with threadpool_limits(2, user_api="blas"):
        before = blas_threads()
        dmimo.solve(dmimo.Scenario.random(25, 10), 20, "priced", progress=lambda _: during.append(blas_threads()))
        assert blas_threads() == before
    assert during and all(1 in counts for counts in during)
