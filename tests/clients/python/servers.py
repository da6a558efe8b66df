"""Real servers on loopback, and a proxy whose port outlives them."""

import contextlib
import itertools
import json
import os
import socket
import subprocess
import threading
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BIN = Path(os.environ.get("PLANYARD_BIN") or ROOT / "build/release/bin")
# Only ends a test that would hang.
PATIENCE = 120


def example(name, ending="pddl"):
    directory = ROOT / "examples" / name
    return directory / f"domain.{ending}", directory / f"problem.{ending}"


class Server:
    def __init__(self, store, *flags):
        self._command = [BIN / "planyard-server", "--listen", "127.0.0.1:0", "--store", store]
        self._command += ["--metrics-listen", "off", "--workers", "2", *flags]
        self._logged = threading.Condition()
        self.start()

    def start(self):
        self._log = []
        self.port = None
        self._process = subprocess.Popen(self._command, stderr=subprocess.PIPE, text=True)
        self._reader = threading.Thread(target=self._read_log, daemon=True)
        self._reader.start()
        self.port = int(self.wait_for_log(event="listening")["port"])
        self.address = f"127.0.0.1:{self.port}"

    def stop(self, *, gracefully=False):
        if gracefully:
            self._process.terminate()
        else:
            self._process.kill()
        self._process.wait(PATIENCE)
        self._reader.join()

    def restart(self, *, gracefully):
        self.stop(gracefully=gracefully)
        self.start()

    def wait_for_log(self, **fields):
        def find():
            return next((line for line in self._log if fields.items() <= line.items()), None)

        with self._logged:
            self._logged.wait_for(lambda: find() or {"event": "exited"} in self._log, PATIENCE)
            assert find(), f"no line with {fields} in {self._log[-5:]}"
            return find()

    def _read_log(self):
        with self._process.stderr as lines:
            for line in itertools.chain(lines, ['{"event": "exited"}']):
                with self._logged:
                    self._log.append(json.loads(line) if line[0] == "{" else {"text": line})
                    self._logged.notify_all()

    def is_running(self):
        return self._process.poll() is None

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()


class Proxy:
    """Passes each TCP connection to the next of the servers that is running."""

    def __init__(self, *servers):
        self._servers = itertools.cycle(servers)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                arguments = (near, next(self._servers))
                threading.Thread(target=self._serve, args=arguments, daemon=True).start()

    def _serve(self, near, server):
        with near, contextlib.suppress(OSError):
            if server.is_running() and server.port:
                with socket.create_connection(("127.0.0.1", server.port)) as far:
                    back = threading.Thread(target=self._pump, args=(far, near), daemon=True)
                    back.start()
                    self._pump(near, far)
                    back.join()

    @staticmethod
    def _pump(source, sink):
        with contextlib.suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(65536):
                sink.sendall(data)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
