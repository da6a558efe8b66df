"""TLS, tokens and tracing, on real servers."""

import pytest

import planyard
from planyard import NO_RETRY, Tls, v1
from planyard.load.__main__ import main
from servers import Server, example

PAINT = example("paint")
TOKENS = {"north": "north-0123456789abcdef", "south": "south-0123456789abcdef"}


def tls_flags(certificates):
    return "--tls-cert", certificates / "server.pem", "--tls-key", certificates / "server.key"


@pytest.fixture(scope="module")
def guarded(tmp_path_factory, certificates):
    directory = tmp_path_factory.mktemp("guarded")
    (directory / "tokens").write_text("".join(f"{t} {token}\n" for t, token in TOKENS.items()))
    flags = *tls_flags(certificates), "--tokens", directory / "tokens"
    with Server(directory / "store", *flags) as server:
        yield server


@pytest.fixture
def with_token(connect, guarded, certificates):
    return lambda token: connect(guarded.address, tls=Tls(ca=certificates / "ca.pem"), token=token)


def test_a_token_over_tls(with_token):
    assert with_token(TOKENS["north"]).plan(*PAINT).outcome == v1.OUTCOME_SOLVED


@pytest.mark.parametrize("token", [None, "wrong-0123456789abcdef"])
def test_a_missing_or_wrong_token_is_refused(with_token, token):
    client = with_token(token)
    with pytest.raises(planyard.UnauthenticatedError):
        client.plan(*PAINT)
    for stream in (client.stream_plan(*PAINT), client.monitor(*PAINT), client.watch_metrics()):
        with pytest.raises(planyard.UnauthenticatedError):
            next(stream)


def test_an_execution_is_its_tenants_alone(with_token):
    north, south = with_token(TOKENS["north"]), with_token(TOKENS["south"])
    execution = north.start_execution(*PAINT).execution.id
    for call in (south.get_execution, south.report, south.delete_execution):
        with pytest.raises(planyard.NotFoundError):
            call(execution)
    with pytest.raises(planyard.NotFoundError):
        next(south.watch_execution(execution))
    assert list(south.list_executions()) == []
    assert execution in [item.id for item in north.list_executions()]


def test_mutual_tls(connect, certificates, tmp_path):
    ca, cert, key = (certificates / name for name in ("ca.pem", "client.pem", "client.key"))
    with Server(tmp_path / "store", *tls_flags(certificates), "--tls-client-ca", ca) as server:
        client = connect(server.address, tls=Tls(ca=ca, cert=cert, key=key))
        assert client.plan(*PAINT).outcome == v1.OUTCOME_SOLVED
        for tls in (Tls(ca=ca), None):
            with pytest.raises(planyard.UnavailableError):
                connect(server.address, tls=tls, retry=NO_RETRY).plan(*PAINT)


def test_the_load_tester_authenticates(guarded, certificates, monkeypatch):
    monkeypatch.setenv("PLANYARD_TOKEN", TOKENS["north"])
    flags = f"--server {guarded.address} --rate 50 --duration 0.1 --timeout 1m --mix plan --tls-ca"
    assert main([*flags.split(), str(certificates / "ca.pem")]) == 0


def test_the_trace_is_logged(client, server):
    trace_id = "4bf92f3577b34da6a3ce929d0e0e4736"
    answer = client.plan(*PAINT, traceparent=f"00-{trace_id}-00f067aa0ba902b7-01")
    assert trace_id in str(server.wait_for_log(request_id=answer.request_id))
