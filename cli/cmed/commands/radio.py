"""`cmed radio`."""

from pathlib import Path
from typing import Annotated

import typer

from cmed.commands.options import DemoPort
from cmed.mistakes import Mistake

app = typer.Typer(help="Try a radio gateway, or hear a simulated net.", no_args_is_help=True)


@app.command()
def check(
    url: Annotated[str | None, typer.Argument(help="The gateway. The default is CMED_RADIO_URL.")] = None,
    seconds: Annotated[float, typer.Option(min=0, max=3600, help="How long to listen.")] = 20,
    send: Annotated[
        str | None, typer.Option(metavar="CALL_SIGN", help="First transmit tones and speech, under this call sign.")
    ] = None,
    page: Annotated[str | None, typer.Option(metavar="HZ,HZ", help="With --send, begin with a two-tone page.")] = None,
) -> None:
    """Set the levels on a new gateway. It transmits only with --send. Stop the center first: they share the port.

    ```
    cmed radio check 'rtp://192.0.2.10:5004?listen=5004'
    cmed radio check --send WXYZ123 --page 600.9,1153.4
    ```
    """
    from pydantic import ValidationError

    from cmed import environment
    from cmed.radio import checking
    from cmed.terminal.interruption import INTERRUPTED, run_until_interrupted
    from cmed_schemas.features.radio.settings import Channel, Gateway, Station

    settings = environment.settings()
    if not (url := url or next(iter(settings.radio_url), None)):
        raise Mistake("Name the gateway, as in: cmed radio check 'rtp://HOST:PORT?listen=PORT'")
    if page and not send:
        raise Mistake("A page is a transmission, so give --send and your call sign too.")
    try:
        Gateway.at(url)
        sign, tones = Channel(id="check", call_sign=send).call_sign, Station.model_validate({"tones": page}).tones
    except ValidationError:
        raise Mistake("--send takes a call sign, and --page two frequencies from 250 to 3200 Hz.") from None
    except ValueError as error:
        raise Mistake(f"The URL {error}.") from None
    trial = checking.Trial(sign, tones, settings.radio_voice) if sign else None
    worked = run_until_interrupted(checking.check(url, seconds, trial, typer.echo))
    raise typer.Exit(INTERRUPTED if worked is None else int(not worked))


@app.command()
def demo(
    wav: Annotated[Path, typer.Option(dir_okay=False, help="Where to leave the sound.")] = Path("radio-demo.wav"),
    port: DemoPort = None,
) -> None:
    """Hear the roll of eleven simulated hospitals, over RTP on this machine. It takes about three minutes."""
    from cmed.radio.demonstration import demonstrate
    from cmed.terminal.interruption import run_until_interrupted
    from cmed.terminal.screen import screen

    if not wav.parent.is_dir():
        raise Mistake(f"There is no folder {wav.parent} to leave the sound in.")
    run_until_interrupted(demonstrate(wav, port, screen()))
