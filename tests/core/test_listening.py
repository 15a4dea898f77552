import socket

import aiohttp

from cmed_core.probes import listening, probes_only


async def test_the_cookies_of_other_sites_in_the_domain_do_not_shut_a_browser_out():
    cookies = "; ".join(f"portal{n}={'x' * 4000}" for n in range(6))
    with socket.create_server(("127.0.0.1", 0)) as bound:
        url = f"http://127.0.0.1:{bound.getsockname()[1]}/healthz"
        async with (
            listening(probes_only(lambda: None), bound),
            aiohttp.request("GET", url, headers={"Cookie": cookies}) as reply,
        ):
            assert reply.status == 200
