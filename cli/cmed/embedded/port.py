"""A free port on the loopback address."""

import socket
import sys
import weakref

HOST = "127.0.0.1"


class Port:
    """A port that stays free for one server, before it starts and between its restarts."""

    def __init__(self) -> None:
        holder = socket.socket()
        weakref.finalize(self, holder.close)
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind((HOST, 0))
        self.number: int = holder.getsockname()[1]
        # Linux gives a bound port to nobody who asks for any free one, yet lets a server that names it listen there.
        # Other systems would refuse the server too.
        if sys.platform != "linux":
            holder.close()
