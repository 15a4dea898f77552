"""The requests for air ambulances, each as it now stands."""

from dataclasses import dataclass

from cmed_model.context import QueryContext
from cmed_model.history import Entry
from cmed_schemas.features.air import AirProgressed, AirRequested, AirStep


@dataclass(frozen=True)
class AirRequest:
    asked: Entry[AirRequested]
    answer: Entry[AirProgressed] | None

    @property
    def step(self) -> AirStep:
        return self.answer.fact.step if self.answer else AirStep.ASKED

    @property
    def aircraft(self) -> int:
        return (self.answer or self.asked).fact.aircraft

    @property
    def is_open(self) -> bool:
        return self.step in {AirStep.ASKED, AirStep.COMING}


def air_requests(context: QueryContext) -> list[AirRequest]:
    answers = {entry.fact.request: entry for entry in context.all(AirProgressed)}
    return [AirRequest(entry, answers.get(entry.fact.request)) for entry in context.all(AirRequested)]
