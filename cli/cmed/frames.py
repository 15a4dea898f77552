"""Reads a center's live stream."""

from collections.abc import AsyncGenerator, AsyncIterable


async def fields_in(chunks: AsyncIterable[bytes]) -> AsyncGenerator[tuple[str, str]]:
    """The fields of each whole frame, so that a frame cut short moves no cursor."""
    unread = b""
    async for chunk in chunks:
        *frames, unread = (unread + chunk).split(b"\n\n")
        for line in (line for frame in frames for line in frame.decode().split("\n")):
            field, _, value = line.partition(": ")
            yield field, value
