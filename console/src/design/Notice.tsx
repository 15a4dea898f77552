import type { ComponentChildren } from "preact";
import type { Tone } from "./Badge";
import { Icon, type IconName } from "./Icon";

const ICONS: Record<Tone, IconName> = {
  neutral: "info",
  info: "info",
  good: "check",
  warning: "alert",
  danger: "alert",
};

interface Props {
  tone?: Tone;
  icon?: IconName;
  action?: ComponentChildren;
  /** A screen reader breaks off to say it. */
  urgent?: boolean;
  children: ComponentChildren;
}

export function Notice({ tone = "info", icon = ICONS[tone], action, urgent = tone === "danger", children }: Props) {
  return (
    <div class={`notice tone-${tone}`} role={urgent ? "alert" : "status"}>
      <Icon name={icon} />
      <div class="grow">{children}</div>
      {action}
    </div>
  );
}
