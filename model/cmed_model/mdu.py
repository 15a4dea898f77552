"""Each hospital's mass decontamination unit."""

from dataclasses import dataclass, field
from typing import cast

from cmed_model.history import NOTHING, Changes, Entry, Fold, its_hospital
from cmed_schemas.features.mdu import (
    MduAcknowledged,
    MduActivated,
    MduActivation,
    MduDeactivated,
    MduEscalated,
    MduNotified,
    MduReported,
    MduStep,
    MduSupported,
)
from cmed_schemas.features.roll_call import CallState
from cmed_schemas.messages import Fact


@dataclass(slots=True)
class Unit:
    step: MduStep = MduStep.NOTIFICATION
    """The last order that it was given."""
    orders: dict[MduStep, Entry[Fact]] = field(default_factory=dict)
    acknowledgments: dict[MduStep, Entry[Fact]] = field(default_factory=dict)
    escalation: CallState = CallState.CALLED
    report: Entry[MduReported] | None = None
    support: Entry[Fact] | None = None
    earlier: list[MduActivation] = field(default_factory=list)

    def order(self, step: MduStep, entry: Entry[Fact]) -> None:
        if step is MduStep.ACTIVATION and (before := self.orders.get(step)):
            on, off = (self.acknowledgments.get(each) for each in (MduStep.ACTIVATION, MduStep.DEACTIVATION))
            times = {"acknowledged_at": on and on.event.at, "deactivated_at": off and off.event.at}
            self.earlier.append(MduActivation(activated_at=before.event.at, **times))
        self.step, self.orders[step], self.escalation = step, entry, CallState.CALLED
        self.acknowledgments.pop(step, None)
        if step is MduStep.ACTIVATION:
            self.acknowledgments.pop(MduStep.DEACTIVATION, None)
            self.support = None

    @property
    def state(self) -> CallState:
        return CallState.ACKNOWLEDGED if self.step in self.acknowledgments else self.escalation

    @property
    def is_activated(self) -> bool:
        return self.step is MduStep.ACTIVATION

    @property
    def is_unable(self) -> bool:
        return self.report is not None and self.report.fact.minutes is None


class Mdu(Fold):
    def __init__(self) -> None:
        self.units: dict[str, Unit] = {}

    def apply(self, entry: Entry[Fact]) -> Changes:
        match fact := entry.fact:
            case MduNotified() | MduActivated() | MduDeactivated():
                for hospital in fact.hospitals:
                    self._order(self.units.setdefault(hospital, Unit()), entry)
            case MduSupported():
                for hospital in self.units.keys() & fact.hospitals:
                    self.units[hospital].support = entry
            case MduAcknowledged() | MduEscalated() | MduReported() if fact.hospital in self.units:
                self._hear(self.units[fact.hospital], entry)
            case _:
                return NOTHING
        return its_hospital(entry)

    @staticmethod
    def _order(unit: Unit, entry: Entry[Fact]) -> None:
        if isinstance(entry.fact, MduDeactivated):
            unit.order(MduStep.DEACTIVATION, entry)
        elif isinstance(entry.fact, MduNotified) and not entry.fact.emergency:
            unit.order(MduStep.NOTIFICATION, entry)
        elif not unit.is_activated:
            unit.order(MduStep.ACTIVATION, entry)

    @staticmethod
    def _hear(unit: Unit, entry: Entry[Fact]) -> None:
        match fact := entry.fact:
            case MduEscalated():
                if fact.step is unit.step:  # else its order has been voided
                    unit.escalation = fact.state
                return
            case MduAcknowledged() if fact.step in unit.orders:
                unit.acknowledgments[fact.step] = entry
            case MduReported():
                unit.report = cast("Entry[MduReported]", entry)
        unit.acknowledgments.setdefault(MduStep.NOTIFICATION, entry)  # whoever says anything has heard the notice

    def is_active(self, hospital: str) -> bool:
        unit = self.units.get(hospital)
        if unit is None or not unit.is_activated or unit.state is not CallState.ACKNOWLEDGED:
            return False
        # A hospital that said NEG and then acknowledged an activation has found a way, unless that was the emergency's.
        ordered = unit.orders[MduStep.ACTIVATION]
        return not (
            unit.is_unable and unit.report and (isinstance(ordered.fact, MduNotified) or unit.report.seq > ordered.seq)
        )
