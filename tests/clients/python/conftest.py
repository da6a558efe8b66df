import contextlib
import os

# gRPC's handlers around fork() are for children that go on using it. Ours all exec.
os.environ.setdefault("GRPC_ENABLE_FORK_SUPPORT", "0")

import pytest

from blocking_adapter import Blocking, LoopThread
from certificates import make_certificates
from mock_server import MockServer
from planyard import AsyncClient, Client, RetryPolicy
from servers import PATIENCE, Server

QUICK_RETRY = RetryPolicy(initial_backoff=0.002, max_backoff=0.1, patience=PATIENCE)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("store") / "planyard.db") as server:
        yield server


@pytest.fixture(scope="session")
def loop():
    loop = LoopThread()
    yield loop
    loop.stop()


@pytest.fixture(scope="session")
def certificates(tmp_path_factory):
    return make_certificates(tmp_path_factory.mktemp("certificates"))


@pytest.fixture(params=["blocking", "asyncio"])
def connect(request, loop):
    with contextlib.ExitStack() as clients:

        def connect(address, **options):
            options = {"timeout": PATIENCE, "retry": QUICK_RETRY, **options}
            if request.param == "blocking":
                return clients.enter_context(Client(address, **options))
            return clients.enter_context(Blocking(AsyncClient(address, **options), loop))

        yield connect


@pytest.fixture
def client(connect, server):
    return connect(server.address)


@pytest.fixture
def mock():
    with contextlib.ExitStack() as servers:

        def mock(*script, **options):
            server = MockServer(*script, **options)
            servers.callback(server.stop)
            return server

        yield mock
