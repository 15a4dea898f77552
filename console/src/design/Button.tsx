import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { actOn, Intention } from "../api/intention";
import { Icon, type IconName } from "./Icon";

interface Props {
  kind?: "primary" | "danger" | "plain";
  large?: boolean;
  icon?: IconName;
  /** What a screen reader says, when the words on the button are not enough. */
  label?: string;
  submit?: boolean;
  disabled?: boolean;
  busy?: boolean;
  tabIndex?: number;
  /** Every tap counts, however quick. */
  counts?: boolean;
  /** While a promise that it returns is pending, a second tap does nothing. */
  onClick?: () => unknown;
  children?: ComponentChildren;
}

export function Button({ kind, large, icon, label, submit, busy, counts, onClick, children, ...rest }: Props) {
  const pending = useRef(false);
  const [waiting, setWaiting] = useState(false);
  const [intention] = useState(() => new Intention());
  const click = () => {
    const work = pending.current || actOn(intention, () => onClick?.());
    if (!(work instanceof Promise)) return;
    pending.current = true;
    setWaiting(true);
    work.finally(() => {
      pending.current = false;
      setWaiting(false);
    });
  };
  return (
    <button
      type={submit ? "submit" : "button"}
      class={`button ${kind ?? ""} ${large ? "large" : ""}`}
      aria-label={label}
      aria-busy={busy || waiting}
      data-counts={counts}
      onClick={click}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

/** A whole row of a list that opens something. */
export function RowButton({ onClick, children }: { onClick: () => void; children: ComponentChildren }) {
  return (
    <li class="bare">
      <button type="button" class="row-button" onClick={onClick}>
        {children}
        <Icon name="next" />
      </button>
    </li>
  );
}
