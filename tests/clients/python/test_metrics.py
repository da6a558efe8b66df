"""MetricsService, on a real server."""

import pytest

from servers import PATIENCE, Proxy, Server, example


def plans_in_next_busy_period(samples):
    return next(rpc for sample in samples for rpc in sample.rpcs if rpc.rpc == "Plan")


@pytest.mark.parametrize("gracefully", [True, False])
def test_metrics_count_calls_across_a_restart(connect, tmp_path, gracefully):
    with Server(tmp_path / "store") as server, Proxy(server) as proxy:
        client = connect(proxy.address)
        with client.watch_metrics(interval=0.1, timeout=PATIENCE) as samples:
            assert next(samples).load.workers == 2
            client.plan(*example("paint"))
            assert plans_in_next_busy_period(samples).outcomes == {"solved": 1}
            server.restart(gracefully=gracefully)
            client.plan(*example("paint"))
            assert plans_in_next_busy_period(samples).codes == {"OK": 1}
