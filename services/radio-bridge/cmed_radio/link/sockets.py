"""The UDP sockets of one gateway."""

import ipaddress
import os
import socket
import sys
from contextlib import ExitStack, suppress

from cmed_radio.link.peer import Peer

MULTICAST_HOPS = 16
# Without this option, Linux reports a closed port and keeps quiet about a gateway that is switched off.
_REPORT_ERRORS = {socket.AF_INET: (socket.IPPROTO_IP, 11), socket.AF_INET6: (socket.IPPROTO_IPV6, 25)}


class Sockets:
    """Two on one port. Only a connected one learns that the gateway is gone, and a gateway may send from any port."""

    def __init__(self, gateway: Peer, closing: ExitStack) -> None:
        family, _, _, _, peer = socket.getaddrinfo(gateway.host, gateway.port, type=socket.SOCK_DGRAM)[0]
        host = str(peer[0])
        is_group = ipaddress.ip_address(host).is_multicast
        if is_group and family != socket.AF_INET:
            raise OSError("multicast needs an IPv4 group")
        with socket.socket(family, socket.SOCK_DGRAM) as probe:
            probe.connect(peer)  # sends nothing; it finds the one interface that faces the gateway
            local = probe.getsockname()[0]
        self.outward, self.inward = (closing.enter_context(socket.socket(family, socket.SOCK_DGRAM)) for _ in range(2))
        for each, address in ((self.outward, local), (self.inward, host if is_group else local)):
            each.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            each.setblocking(False)
            each.bind((address, gateway.listen))
        if is_group:
            membership = socket.inet_aton(host) + socket.inet_aton(local)
            self.inward.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
            self.outward.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, MULTICAST_HOPS)
        if sys.platform == "linux":
            self.outward.setsockopt(*_REPORT_ERRORS[family], 1)
        self.outward.connect(peer)
        self._source = None if is_group else host
        if gateway.source:
            self._source = str(socket.getaddrinfo(gateway.source, None, family, socket.SOCK_DGRAM)[0][4][0])

    def refusals(self) -> list[str]:
        """The cause for each datagram that has come back undelivered, where the system keeps them."""
        causes = []
        if sys.platform == "linux":
            with suppress(BlockingIOError):
                while True:
                    details = self.outward.recvmsg(1, 512, socket.MSG_ERRQUEUE)[1]
                    causes += [os.strerror(int.from_bytes(data[:4], sys.byteorder)).lower() for _, _, data in details]
        return causes

    def is_the_gateway(self, address: str) -> bool:
        return self._source in {None, address}
