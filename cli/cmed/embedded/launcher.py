"""A script that ties itself to the center's life, gives up root if asked to, and then becomes a server.

Usage: launcher.py PARENT SIGNAL UID:GID|- PROGRAM ARGV...

These steps belong between fork and exec, where it is unsafe to run Python in a process that has threads.
It imports only the standard library, so that it starts in milliseconds.
"""

import ctypes
import os
import signal
import sys

PR_SET_PDEATHSIG = 1
PR_SET_SECUREBITS = 28
PR_SET_NO_NEW_PRIVS = 38
PR_CAP_AMBIENT = 47
PR_CAP_AMBIENT_RAISE = 2
SECBIT_NO_SETUID_FIXUP = 4
CAP_DAC_OVERRIDE = 1
CAP_DAC_READ_SEARCH = 2
CAPABILITY_VERSION_3 = 0x20080522


def call(function: str, *arguments: object) -> None:
    if getattr(ctypes.CDLL(None, use_errno=True), function)(*arguments) != 0:
        raise OSError(ctypes.get_errno(), f"{function}: {os.strerror(ctypes.get_errno())}")


def prctl(option: int, first: int, second: int = 0) -> None:
    call("prctl", option, *map(ctypes.c_ulong, (first, second, 0, 0)))


def become(uid: int, gid: int) -> None:
    """Change to an ordinary user who can still pass through root's private folders.

    PostgreSQL refuses to run as root, but its programs and its data may lie below a folder that only root can enter.
    Opening that folder would open it to everyone, and a container's default rules forbid a user namespace. So this
    process keeps one capability: to search and read, or, where that is withheld as in Docker, to override file modes.
    """
    if sys.platform != "linux":
        raise OSError("only Linux can do that")
    header = (ctypes.c_uint32 * 2)(CAPABILITY_VERSION_3, 0)
    sets = (ctypes.c_uint32 * 6)()
    call("capget", header, sets)
    kept = CAP_DAC_READ_SEARCH if sets[0] & (1 << CAP_DAC_READ_SEARCH) else CAP_DAC_OVERRIDE
    # Without this bit, setuid would clear the capability and access(), which PostgreSQL uses, would ignore it.
    prctl(PR_SET_SECUREBITS, SECBIT_NO_SETUID_FIXUP)
    os.setgroups([])
    os.setgid(gid)
    os.setuid(uid)
    effective = permitted = inheritable = 1 << kept
    call("capset", header, (ctypes.c_uint32 * 6)(effective, permitted, inheritable))
    prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_RAISE, kept)
    prctl(PR_SET_NO_NEW_PRIVS, 1)


def main(parent: str, last_signal: str, user: str, program: str, *argv: str) -> None:
    if user != "-":
        try:
            become(*map(int, user.split(":")))
        except OSError as error:
            sys.exit(f"Cannot change from root to another user ({error}). Run cmed as an ordinary user.")
    # This comes second because a change of user clears it.
    if sys.platform == "linux":
        prctl(PR_SET_PDEATHSIG, int(last_signal))
    if os.getppid() != int(parent):
        sys.exit("The center ended before this server began.")
    # Python ignores these, and an ignored signal stays ignored through exec.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    try:
        os.execv(program, argv)  # noqa: S606 (no shell is wanted)
    except OSError as error:
        sys.exit(f"Cannot run {program}: {error.strerror}. Install cmed on a disk that allows programs to run.")


if __name__ == "__main__":
    main(*sys.argv[1:])
