import type { ComponentChildren } from "preact";
import { Time } from "./Clock";
import { Icon } from "./Icon";

/** A table whose rows begin with a heading. Where it is narrow, each row wraps and its cells carry their own labels. */
export function Grid({
  columns,
  scrolls,
  children,
}: {
  columns: string[];
  scrolls?: boolean;
  children: ComponentChildren;
}) {
  return (
    <div class="grid" tabIndex={scrolls ? 0 : undefined}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

export function Cell({ label, children }: { label: string; children?: ComponentChildren }) {
  return (
    <td data-label={label}>
      <div class="row">{children || <span class="quiet">–</span>}</div>
    </td>
  );
}

/** When a step was done. */
export function Done({ at }: { at: string }) {
  return (
    <span class="done">
      <Icon name="check" />
      <Time at={at} />
    </span>
  );
}
