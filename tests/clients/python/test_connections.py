"""TLS, tokens and metadata, on mock servers."""

import grpc
import pytest

import planyard
from mock_server import Failure
from planyard import NO_RETRY, Tls, v1
from planyard._connection import Connection, is_loopback

TOKEN = "0123456789abcdef"
SOLVED = v1.PlanResponse(outcome=v1.OUTCOME_SOLVED)


def server_credentials(certificates, *, mutual=False):
    key, cert, ca = (
        (certificates / f).read_bytes() for f in ("server.key", "server.pem", "ca.pem")
    )
    return grpc.ssl_server_credentials([(key, cert)], ca if mutual else None, mutual)


def test_metadata(connect, mock):
    server = mock(SOLVED, [v1.StreamPlanResponse(result=SOLVED)])
    client = connect(server.address, token=f"{TOKEN}\n")
    trace = f"00-{'1' * 32}-{'2' * 16}-01"
    options = {"request_id": "r", "traceparent": trace, "metadata": {"x-depot": "Bonn"}}
    client.plan("", "", **options)
    list(client.stream_plan("", "", **options))
    sent = {"authorization": f"Bearer {TOKEN}", "x-request-id": "r", "traceparent": trace}
    assert len(server.calls) == 2
    for call in server.calls:
        assert {**sent, "x-depot": "Bonn"}.items() <= call.metadata.items()


def test_tokens_rotate_between_attempts(connect, mock):
    server = mock(Failure("UNAVAILABLE"), SOLVED)
    connect(server.address, token=lambda: f"token-{len(server.calls)}").plan("", "")
    sent = [call.metadata["authorization"] for call in server.calls]
    assert sent == ["Bearer token-0", "Bearer token-1"]


def test_tls_checks_the_server(connect, mock, certificates):
    server = mock(SOLVED, credentials=server_credentials(certificates))
    ca = certificates / "ca.pem"
    for tls in (Tls(ca=ca), Tls(ca=ca.read_bytes(), server_name="planyard.test")):
        assert connect(server.address, tls=tls, token=TOKEN).plan("", "") == SOLVED
    for tls in (Tls(ca=certificates / "other-ca.pem"), Tls(ca=ca, server_name="other.test"), True):
        with pytest.raises(planyard.UnavailableError):
            connect(server.address, tls=tls, token=TOKEN, retry=NO_RETRY).plan("", "")
    assert len(server.calls) == 2


def test_mutual_tls(connect, mock, certificates):
    server = mock(SOLVED, credentials=server_credentials(certificates, mutual=True))
    ca, cert, key = (certificates / name for name in ("ca.pem", "client.pem", "client.key"))
    assert connect(server.address, tls=Tls(ca=ca, cert=cert, key=key)).plan("", "") == SOLVED
    with pytest.raises(planyard.UnavailableError):
        connect(server.address, tls=Tls(ca=ca), retry=NO_RETRY).plan("", "")
    with pytest.raises(ValueError, match="both"):
        Tls(cert=cert)


# The rest only checks settings: a Connection opens no socket.


@pytest.mark.parametrize(
    "target",
    [
        "127.0.0.1:1",
        "LocalHost",
        "[::1]:1",
        "::1",
        "dns:///localhost:1",
        "unix:p.sock",
        "ipv4:127.0.0.1:1,127.0.0.2:1",
    ],
)
def test_loopback(target):
    assert is_loopback(target)


@pytest.mark.parametrize(
    "target",
    [
        "planyard.test:1",
        "localhost.test:1",
        "127.0.0.1.test:1",
        "[2001:db8::1]:1",
        "unix:50051",
        "ipv4:127.0.0.1:1,192.0.2.1:1",
        "dns://192.0.2.1/localhost:1",
    ],
)
def test_a_token_leaves_the_machine_only_under_tls_or_by_consent(target):
    with pytest.raises(ValueError, match="clear text"):
        Connection(target, {"token": TOKEN})
    for consent in ({"tls": True}, {"allow_insecure_token": True}):
        assert Connection(target, {"token": TOKEN, **consent}).authorization()


def test_bad_settings_are_refused_without_quoting_secrets():
    with pytest.raises(ValueError, match="printable") as raised:
        Connection("127.0.0.1:1", {"token": "tenant secret"})
    assert "secret" not in str(raised.value) + repr(Tls(cert=b"", key=b"secret"))
    with pytest.raises(TypeError, match="unknown option 'ssl'"):
        Connection("127.0.0.1:1", {"ssl": True})
