"""What a person is told when a step is refused."""

import pytest

from cmed_schemas.problems import Declined


def refusal(board, command, /, **fields):
    """The words of the error, after checking that nothing was recorded."""
    before = len(board.desk.log)
    with pytest.raises(Declined) as refused:
        board.send(command, **fields)
    assert len(board.desk.log) == before
    return str(refused.value)
