"""The roll, with its clocks."""

from cmed_model.situation import Situation
from cmed_rollcall.roll_call import RollCall, escalates_at, on_this_net
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.region import Hospital
from cmed_schemas.roll_call import AcknowledgeAlert, CallState, RollCallRow, RollCallView, ShowRollCall


def roll_call(_query: ShowRollCall, situation: Situation) -> RollCallView:
    roll = situation.fold(RollCall)
    rows = [_row(hospital, roll, situation) for hospital in situation.directory.in_order(situation.incident.alerted)]
    ours = set(on_this_net(situation) if situation.incident.is_running else ())
    silent = [row for row in rows if row.state is CallState.PHONE and row.hospital in ours]
    return RollCallView(items=tuple(rows), attention=tuple(map(_telephone, silent)))


def _row(hospital: Hospital, roll: RollCall, situation: Situation) -> RollCallRow:
    answer, state = roll.answers.get(hospital.id), roll.state(hospital.id)
    return RollCallRow(
        hospital=hospital.id,
        name=hospital.name,
        state=state,
        phone=hospital.phone,
        alerted_at=situation.incident.alerted[hospital.id],
        acknowledged_at=answer.at if answer else None,
        acknowledged_by=answer.actor if answer else None,
        escalates_at=escalates_at(situation, hospital.id, state),
    )


def _telephone(row: RollCallRow) -> Attention:
    return Attention(
        id=f"phone:{row.hospital}",
        urgency=Urgency.NOW,
        text=f"Telephone {row.name}{f' on {row.phone}' if row.phone else ''}. It has answered neither call.",
        since=row.alerted_at,
        hospital=row.hospital,
        command=AcknowledgeAlert.request_name,
    )
