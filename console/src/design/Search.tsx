import type { ComponentChildren, InputHTMLAttributes } from "preact";
import { useId, useState } from "preact/hooks";

export interface Found {
  key: string;
  content: ComponentChildren;
  choose: () => void;
}

interface Props {
  input: InputHTMLAttributes<HTMLInputElement>;
  found: Found[];
  /** The list lies over what follows, and shows only while the field has the focus. */
  floating?: boolean;
  onType: (text: string) => void;
}

/** A field with suggestions. The arrow keys move through them, and Enter takes one. */
export function Search({ input, found, floating, onType }: Props) {
  const list = useId();
  const [focused, setFocused] = useState(false);
  const [marked, setMarked] = useState<string>();
  const shown = focused || !floating ? found : [];
  const index = Math.max(0, shown.map(({ key }) => key).indexOf(marked ?? ""));

  const press = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!shown.length || !(step || event.key === "Enter")) return;
    event.preventDefault();
    if (step) setMarked(shown.at((index + step) % shown.length)?.key);
    else shown[index]?.choose();
  };

  return (
    <div class={`search ${floating ? "floating" : ""}`}>
      <input
        {...(input as object)}
        role="combobox"
        autocomplete="off"
        aria-autocomplete="list"
        aria-expanded={shown.length > 0}
        aria-controls={list}
        aria-activedescendant={shown.length ? `${list}-${index}` : undefined}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
        onKeyDown={press}
        onInput={(event) => {
          setMarked(undefined);
          onType(event.currentTarget.value);
        }}
      />
      <div id={list} role="listbox" aria-label="Suggestions" hidden={!shown.length}>
        {shown.map(({ key, content, choose }, place) => (
          <div
            key={key}
            id={`${list}-${place}`}
            role="option"
            tabIndex={-1}
            aria-selected={place === index}
            onMouseDown={(event) => {
              event.preventDefault();
              choose();
            }}
          >
            {content}
          </div>
        ))}
      </div>
    </div>
  );
}
