"""Where the server is, and how to talk to it safely."""

import ipaddress
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias, TypedDict

import grpc

from planyard._fields import Seconds
from planyard._retry import RetryPolicy

DEFAULT_SERVER = "127.0.0.1:50051"

# PEM data, or the path of a file that holds it.
Pem: TypeAlias = bytes | str | os.PathLike[str]

_CHANNEL_OPTIONS: dict[str, int | str] = {
    "grpc.max_receive_message_length": 256 << 20,
    # Spreads calls over all addresses of a name, such as those of a headless Service.
    "grpc.lb_policy_name": "round_robin",
    # gRPC's own pause between connection attempts grows to two minutes, outlasting any retry.
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 1000,
    # Notices a dead peer under a quiet watcher. Servers refuse pings under five minutes apart.
    "grpc.keepalive_time_ms": 360_000,
    "grpc.http2.max_pings_without_data": 0,
    # Otherwise all clients of a process share one connection.
    "grpc.use_local_subchannel_pool": 1,
}


@dataclass(frozen=True, kw_only=True)
class Tls:
    """Without `ca`, gRPC's default roots are trusted. `cert` and `key` are for mutual TLS."""

    ca: Pem | None = None
    cert: Pem | None = None
    key: Pem | None = field(default=None, repr=False)
    # The name in the server's certificate, if it is not the host that is dialled.
    server_name: str | None = None

    def __post_init__(self) -> None:
        if (self.cert is None) != (self.key is None):
            raise ValueError("mutual TLS needs both cert and key")


class ClientOptions(TypedDict, total=False):
    tls: Tls | bool | None
    # A function is asked before each attempt, so tokens can rotate.
    token: str | Callable[[], str] | None
    allow_insecure_token: bool
    # The default deadline of all calls but watchers.
    timeout: Seconds | None
    retry: RetryPolicy
    channel_options: Mapping[str, int | str]


class Connection:
    """A client's settings, checked."""

    def __init__(self, server: str, options: ClientOptions) -> None:
        if unknown := options.keys() - ClientOptions.__optional_keys__:
            raise TypeError(f"unknown option '{min(unknown)}'")
        self.timeout = options.get("timeout")
        self.retry = options.get("retry", RetryPolicy())
        self._token = options.get("token")
        if isinstance(self._token, str):
            self.authorization()  # Refuses a malformed token now, not at the first call.
        self.credentials: grpc.ChannelCredentials | None = None
        channel_options = dict(_CHANNEL_OPTIONS)

        if tls := options.get("tls"):
            tls = Tls() if tls is True else tls
            self.credentials = grpc.ssl_channel_credentials(
                _read(tls.ca), _read(tls.key), _read(tls.cert)
            )
            if tls.server_name:
                channel_options["grpc.ssl_target_name_override"] = tls.server_name
        if is_loopback(server):
            # An `http_proxy` in the environment would take the token off this machine.
            channel_options["grpc.enable_http_proxy"] = 0
        elif self._token is not None and not tls and not options.get("allow_insecure_token"):
            raise ValueError(
                f"refusing to send a token to {server} in clear text; "
                "pass tls=True, or allow_insecure_token=True if the network is trusted"
            )
        channel_options.update(options.get("channel_options", {}))
        self.channel_options = list(channel_options.items())

    def authorization(self) -> list[tuple[str, str]]:
        if self._token is None:
            return []
        token = (self._token() if callable(self._token) else self._token).strip()
        # gRPC's own complaint would quote the token.
        if not re.fullmatch(r"[!-~]+", token):
            raise ValueError("a token must be printable ASCII without spaces")
        return [("authorization", f"Bearer {token}")]


def is_loopback(server: str) -> bool:
    """Whether a gRPC target is certain to be on this machine."""
    if re.match(r"unix(-abstract)?:(?!\d+$)", server):
        return True
    if server.startswith(("ipv4:", "ipv6:")):
        return all(map(_is_loopback_address, server[len("ipv4:") :].split(",")))
    return _is_loopback_address(server.removeprefix("dns:///"))


def _is_loopback_address(address: str) -> bool:
    host = re.sub(r":\d+$", "", address) if address.count(":") == 1 or "]:" in address else address
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _read(pem: Pem | None) -> bytes | None:
    return pem if pem is None or isinstance(pem, bytes) else Path(pem).read_bytes()
