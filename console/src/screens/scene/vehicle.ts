/** The vehicle that is being loaded. The device keeps it, so that a reload loses nothing. */
import { signal } from "@preact/signals";
import { useRef, useState } from "preact/hooks";
import { keepDraft, keptDraft } from "../../api/drafts";
import type { Drafted } from "../../forms/Load";

export interface Vehicle {
  unit: string;
  hospital: string;
  load: Drafted[];
  /** What stands in the tag's field. */
  typed: string;
  /** Tags that were read and belong to no patient yet, oldest first. */
  unplaced: string[];
  remarks: string[];
}

const EMPTY: Vehicle = { unit: "", hospital: "", load: [], typed: "", unplaced: [], remarks: [] };

export function useVehicle(incident: string) {
  const name = `vehicle ${incident}`;
  const [state] = useState(() => signal({ ...EMPTY, ...keptDraft<Vehicle>(name) }));
  const sent = useRef(EMPTY);

  const keep = () => keepDraft(name, state.peek());
  const change = (to: Partial<Vehicle>) => {
    state.value = { ...state.peek(), ...to };
    keep();
  };
  return {
    vehicle: state.value,
    /** A scanner can be quicker than a redraw. */
    latest: () => state.peek(),
    change,
    keep,
    /** From here the outbox has it, and a reload must not offer it again. */
    sending(): void {
      sent.current = state.peek();
      keepDraft(name, undefined);
    },
    /** Whatever was begun while the answer was awaited belongs to the next vehicle. */
    next(): void {
      const { unit, load, typed, unplaced } = state.peek();
      const later = load.filter(({ key }) => !sent.current.load.some((patient) => patient.key === key));
      change({ ...EMPTY, unit: unit === sent.current.unit ? "" : unit, load: later, typed, unplaced });
    },
  };
}
