"""Makes an AsyncClient look like a Client, so that each test covers both."""

import asyncio
import inspect
import threading

from servers import PATIENCE


class LoopThread:
    def __init__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def run(self, function):
        async def call():
            result = function()
            return await result if inspect.isawaitable(result) else result

        return asyncio.run_coroutine_threadsafe(call(), self._loop).result(PATIENCE)

    def stop(self):
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()


class Blocking:
    def __init__(self, target, loop):
        self._target = target
        self._loop = loop

    def __getattr__(self, name):
        member = getattr(self._target, name)
        if not callable(member):
            return member

        def method(*args, **kwargs):
            result = self._loop.run(lambda: member(*args, **kwargs))
            return Blocking(result, self._loop) if hasattr(result, "__anext__") else result

        return method

    def __iter__(self):
        return self

    def __next__(self):
        item = self._loop.run(lambda: anext(self._target, None))
        if item is None:
            raise StopIteration
        return item

    def __enter__(self):
        self.__getattr__("__aenter__")()
        return self

    def __exit__(self, *exception):
        self.__getattr__("__aexit__")(*exception)
