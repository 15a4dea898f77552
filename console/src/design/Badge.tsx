import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "./Icon";

export type Tone = "neutral" | "info" | "good" | "warning" | "danger";

interface Props {
  tone?: Tone | "actual" | "exercise";
  icon?: IconName;
  children: ComponentChildren;
}

export function Badge({ tone = "neutral", icon, children }: Props) {
  return (
    <span class={`badge tone-${tone}`}>
      {icon && <Icon name={icon} />}
      {children}
    </span>
  );
}
