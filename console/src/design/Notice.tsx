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
  children: ComponentChildren;
}

export function Notice({ tone = "info", icon = ICONS[tone], action, children }: Props) {
  return (
    <div class={`notice tone-${tone}`} role={tone === "danger" ? "alert" : "status"}>
      <Icon name={icon} />
      <div class="grow">{children}</div>
      {action}
    </div>
  );
}
