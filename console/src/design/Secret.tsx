import { useState } from "preact/hooks";
import { Button } from "./Button";
import { Field } from "./Field";

/** Text to be copied elsewhere, such as a link or a token. */
export function Secret({ label, value }: { label: string; value: string }) {
  const [copied, setCopied] = useState(false);
  return (
    <div class="with-button">
      <Field label={label} value={value} readOnly onFocus={(event) => event.currentTarget.select()} />
      {navigator.clipboard && (
        <Button onClick={() => navigator.clipboard.writeText(value).then(() => setCopied(true), console.warn)}>
          {copied ? "Copied" : "Copy"}
        </Button>
      )}
    </div>
  );
}
