"""Several web processes on one socket. gunicorn starts, watches and stops them."""

from __future__ import annotations

import os
import signal
import socket
import threading
import time
from collections.abc import Callable
from importlib import import_module
from typing import NoReturn

from django.conf import settings
from django.db import connections
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.workers.base import Worker

from accounting.catalogue import EDITIONS
from submissions.storage.snapshots import rules_digest

_SILENT_SECONDS = 60  # after which gunicorn replaces a process

Serve = Callable[[socket.socket], NoReturn]


class _WebProcess(Worker):
    """Serves as a single process does.

    gunicorn's own workers would give a thread to each slow upload for as long as it takes, and
    refuse requests in other words.
    """

    def run(self) -> None:
        threading.Thread(target=self._report, name="heartbeat", daemon=True).start()
        self.wsgi(self.sockets[0].sock)

    def _report(self) -> None:
        while os.getppid() == self.ppid:
            self.notify()
            time.sleep(1)
        os.kill(os.getpid(), signal.SIGTERM)  # gunicorn was killed


class _Application(BaseApplication):
    def __init__(self, serve: Serve, options: dict[str, object]) -> None:
        self.serve, self.options = serve, options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Serve:
        return self.serve


class _Arbiter(Arbiter):
    def __init__(self, application: _Application) -> None:
        self._outlives_terminal = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN  # nohup
        super().__init__(application)

    def handle_hup(self) -> None:
        """Closing the terminal ends the site, as with one process. gunicorn would reload."""
        if not self._outlives_terminal:
            self.handle_term()


def _load_code() -> None:
    """Once, and not in each copy while its first requests wait. The copies share its memory."""
    import_module(settings.ROOT_URLCONF)
    for edition in EDITIONS.values():
        edition.readers(edition.optional)  # works out the rules of all its rows
    rules_digest()


def run_processes(count: int, listener: socket.socket, serve: Serve) -> None:
    """Calls `serve` in each of `count` copies of this process, until it is told to stop."""
    _load_code()
    connections.close_all()  # the copies must not share them
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": count,
        "worker_class": _WebProcess,
        "timeout": _SILENT_SECONDS,
        "loglevel": "warning",
        "control_socket_disable": True,
    }
    _Arbiter(_Application(serve, options)).run()
