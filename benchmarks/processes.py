"""Servers of our own on loopback, which the load test and the tests may stop, kill and start again."""

import getpass
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Self

OLMO_PV = str(Path(sys.executable).with_name("olmo-pv"))
START_SECONDS = 120


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def find_program(name: str) -> str | None:
    return shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")


class Process:
    """A program that listens on a port. Used in `with`, it is started, and at the end killed with its children."""

    def __init__(self, command: list[str], port: int, log: Path, environment: dict[str, str] | None = None) -> None:
        self.command, self.port, self.log, self.environment = command, port, log, environment

    def start(self) -> Self:
        with self.log.open("ab") as output:
            self.running = subprocess.Popen(
                self.command, env=self.environment, stdout=output, stderr=output, start_new_session=True
            )
        return self

    def wait_until_listening(self) -> Self:
        deadline = time.monotonic() + START_SECONDS
        while self.running.poll() is None and time.monotonic() < deadline:
            with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return self
            time.sleep(0.05)
        raise RuntimeError(f"{self.command[0]} did not start:\n{self.log.read_text()[-2000:]}")

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.running.pid, signal.SIGKILL)
        self.running.wait()

    def children(self) -> list[int]:
        found = []
        for stat in Path("/proc").glob("[0-9]*/stat"):
            with suppress(OSError):
                if int(stat.read_text().rpartition(")")[2].split()[1]) == self.running.pid:
                    found.append(int(stat.parent.name))
        return found

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.kill()


def olmo_environment(folder: Path, **settings: str) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("OLMO_")}
    ours = {"data_dir": str(folder / "data"), "offline": "1"} | settings
    return inherited | {"TMPDIR": str(folder)} | {f"OLMO_{name.upper()}": value for name, value in ours.items()}


def olmo_server(folder: Path, workers: int = 2, **settings: str) -> Process:
    port = free_port()
    command = [OLMO_PV, "serve", "--port", str(port), "--workers", str(workers)]
    return Process(command, port, folder / f"olmo-{port}.log", olmo_environment(folder, **settings))


def redis_server(folder: Path) -> Process:
    port = free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", str(folder)]
    return Process(command, port, folder / "redis.log")


def mariadb_server(folder: Path) -> Process:
    """With an empty database `olmo`, open to root without a password."""
    port = free_port()
    own = ["--no-defaults", f"--datadir={folder / 'mariadb'}", f"--user={getpass.getuser()}"]
    install = ["mariadb-install-db", *own, "--auth-root-authentication-method=normal", "--skip-test-db"]
    subprocess.run(install, check=True, capture_output=True)
    (folder / "mariadb" / "olmo").mkdir()
    listen = ["--bind-address=127.0.0.1", f"--port={port}", f"--socket={folder / 'mariadb.sock'}"]
    return Process([find_program("mariadbd") or "mariadbd", *own, *listen], port, folder / "mariadb.log")
