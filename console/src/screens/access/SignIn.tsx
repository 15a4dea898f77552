import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { type Entry, keptEntries } from "../../api/device";
import { findCenter } from "../../api/failover";
import { endedBecause } from "../../api/identity";
import { setupCode } from "../../api/route";
import { signedIn } from "../../api/session";
import { Field } from "../../design/Field";
import { Form } from "../../design/Form";
import { Notice } from "../../design/Notice";
import { capital, counted } from "../../design/words";

export function SignIn() {
  return (
    <Door title="Sign in">
      {endedBecause.value && <Notice tone="warning">{endedBecause.value}</Notice>}
      <Stranded />
      <Form
        action="Sign in"
        onSubmit={async (filled) => {
          await findCenter();
          signedIn(await ask("sign-in", { name: filled.exact("name"), password: filled.exact("password") }));
        }}
      >
        <Field label="Account" name="name" autocomplete="username" autocapitalize="none" required />
        <Field label="Password" name="password" type="password" autocomplete="current-password" required />
      </Form>
      <small>No account to hand? During an incident, the dispatcher can send a link that needs none.</small>
    </Door>
  );
}

/** Signing out empties the outbox, so these are from a link or a sign-in that ran out. */
function Stranded() {
  const [entries, setEntries] = useState<Entry[]>([]);
  useEffect(() => void keptEntries().then(setEntries), []);
  if (!entries.length) return null;
  // Nobody is signed in, so only what could be said on the air is shown.
  const departures = entries.filter(({ command }) => command === "record-departure");
  return (
    <Notice tone="danger">
      <b>This device holds {counted(entries.length, "entry", "entries")} that the center does not have.</b>
      {departures.map(({ key, summary }) => (
        <p key={key}>{summary}.</p>
      ))}
      <p>They go when the same account signs in again. If you came by a link, report them by radio.</p>
    </Notice>
  );
}

export function SetUp({ code }: { code: string }) {
  return (
    <Door title="Make the first admin">
      <p class="quiet">The admin makes everyone else's account. This link works once.</p>
      <Form
        action="Make the admin"
        onSubmit={async (filled) => {
          signedIn(await ask("set-up", { code, name: filled.exact("name"), password: filled.exact("password") }));
          setupCode.value = undefined;
        }}
      >
        <Field label="Account" name="name" autocomplete="username" autocapitalize="none" maxLength={80} required />
        <NewPassword />
      </Form>
    </Door>
  );
}

export function NewPassword() {
  return (
    <Field
      label="New password"
      name="password"
      type="password"
      autocomplete="new-password"
      minLength={12}
      maxLength={256}
      required
      hint="At least 12 characters. A few words will do."
    />
  );
}

function Door({ title, children }: { title: string; children: ComponentChildren }) {
  const [region, setRegion] = useState<string>();
  useEffect(() => {
    document.title = `${title} · CMED`;
    ask("centres", {}).then((centers) => setRegion(capital(centers.region)), console.warn);
  }, [title]);
  return (
    <main class="page narrow stack door">
      <p class="brand row">
        <img src="/icon.svg" alt="" width="44" height="44" />
        <b>CMED</b>
      </p>
      <div class="panel">
        <div class="stack">
          <div>
            <h1>{title}</h1>
            <p class="quiet">{region ?? "\u00a0"}</p>
          </div>
          {children}
        </div>
      </div>
    </main>
  );
}
