import socket
import ssl
import urllib.request
from contextlib import suppress

import pytest

from cmed import assembly
from cmed.mistakes import Mistake
from cmed.operating.certificates import Authority
from cmed_core.settings import Settings
from tests.support.center import Center
from tests.support.waiting import until


def test_listening_beyond_loopback_without_tls_takes_an_explicit_setting(monkeypatch):
    class Outside(socket.socket):
        """Says that it is on a network, and listens nowhere."""

        def getsockname(self):
            return "192.0.2.1", 8080

    monkeypatch.setattr(socket, "create_server", lambda *_, **__: Outside())

    with pytest.raises(Mistake, match="CMED_PLAIN_HTTP"):
        assembly.bind(Settings(host="192.0.2.1"))
    assembly.bind(Settings(host="192.0.2.1", plain_http=True)).close()


def test_a_center_serves_https_with_the_certificate_that_it_is_given(tmp_path):
    Authority("test").write(tmp_path, "test", ["127.0.0.1"])
    center = Center(tmp_path, CMED_DATABASE_URL="postgresql://127.0.0.1:1/none")
    url = center.url.replace("http:", "https:")
    files = {"CMED_TLS_CERTIFICATE": str(tmp_path / "certificate.pem"), "CMED_TLS_KEY": str(tmp_path / "key.pem")}
    center.settings |= files | {"CMED_PUBLIC_URL": url}
    trust = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    trust.load_verify_locations(tmp_path / "ca.pem")
    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=trust))

    def is_ready():
        assert center.process.poll() is None, center.output
        with suppress(OSError), browser.open(f"{url}/readyz", timeout=10) as reply:
            return reply.status == 200

    center.start(wait=False)
    try:
        until(lambda: "is ready at https" in center.output or center.process.poll(), "the center")
        assert is_ready()
    finally:
        center.stop()
