import { useState } from "preact/hooks";
import { ask } from "../../api/ask";
import type { AccountRow, Region, Role } from "../../api/types";
import { renewViews, useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Time } from "../../design/Clock";
import { closeDialog, openDialog } from "../../design/Dialog";
import { Field, Select } from "../../design/Field";
import { type Filled, Form } from "../../design/Form";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { Secret } from "../../design/Secret";
import { toast } from "../../design/Toast";
import { capital, optionsOf } from "../../design/words";
import { NewPassword } from "../access/SignIn";

const ROLES: Record<Role, string> = {
  dispatcher: "Dispatcher: runs incidents",
  hospital: "Hospital: answers for one hospital",
  scene: "Scene: sends patients",
  "control-point": "Control point: sends a fire district's resources",
  reunification: "Reunification: finds patients for their families",
  observer: "Observer: the wall, with no names",
  admin: "Admin: accounts and the region",
};

export function Accounts({ own, region }: { own: string; region?: Region }) {
  const accounts = useView("accounts", {})?.items ?? [];
  const add = (words: string, token: boolean) => (
    <Button kind="plain" icon="plus" onClick={() => openDialog(words, <NewAccount token={token} region={region} />)}>
      {words}
    </Button>
  );
  return (
    <>
      <Panel title="People" note="They sign in with a password" actions={add("New account", false)} flush>
        <AccountList rows={accounts.filter((row) => row.has_password)} own={own} region={region} />
      </Panel>
      <Panel title="Tokens" note="For displays and other software" actions={add("New token", true)} flush>
        <AccountList rows={accounts.filter((row) => !row.has_password)} own={own} region={region} />
      </Panel>
    </>
  );
}

function AccountList({ rows, own, region }: { rows: AccountRow[]; own: string; region?: Region }) {
  if (!rows.length) return <Empty>None yet.</Empty>;
  const members = region && [...region.hospitals, ...region.participants, ...region.resources.districts];
  const isGone = (id: string | null) => id && members && !members.some((each) => each.id === id);
  return (
    <ul class="list">
      {rows.map(({ name, role, hospital, district, created_at, expires_at, has_password }) => (
        <li key={name} class="row">
          <span class="grow">
            <b>{name}</b>
            <small>
              {capital(role)} {hospital ?? district} · made <Time at={created_at} />
              {expires_at && (
                <>
                  {" · ends "}
                  <Time at={expires_at} />
                </>
              )}
            </small>
          </span>
          {isGone(hospital ?? district) && <Badge tone="warning">No longer in the region</Badge>}
          {name === own ? (
            <small>This is you</small>
          ) : (
            <>
              {has_password && (
                <Button label={`Reset password of ${name}`} onClick={() => openReset(name)}>
                  Reset password
                </Button>
              )}
              <Button label={`Revoke ${name}`} onClick={() => openRevoke(name)}>
                Revoke
              </Button>
            </>
          )}
        </li>
      ))}
    </ul>
  );
}

function done(words: string): void {
  renewViews();
  closeDialog();
  toast(words);
}

function openReset(name: string): void {
  const reset = (filled: Filled) => ask("reset-password", { name, password: filled.exact("password") });
  openDialog(
    `New password for ${name}`,
    <Form
      action="Reset and sign it out everywhere"
      onSubmit={(filled) => reset(filled).then(() => done("Password reset"))}
    >
      <NewPassword />
    </Form>,
  );
}

function openRevoke(name: string): void {
  openDialog(
    `Revoke ${name}`,
    <Form action="Revoke access" danger onSubmit={() => ask("revoke", { name }).then(() => done(`${name} revoked`))}>
      <p>Its open screens stop at once, and so do the links that it made. What it entered stays in the log.</p>
    </Form>,
  );
}

function NewAccount({ token, region }: { token: boolean; region?: Region }) {
  const [role, setRole] = useState("");
  const [hospital, setHospital] = useState("");
  const hospitals = (region?.hospitals ?? []).map(({ id, name }) => [id, name] as const);
  const [district, setDistrict] = useState("");
  const districts = (region?.resources.districts ?? []).map(({ id, name }) => [id, name] as const);
  const lack = region && (role === "hospital" ? !hospitals.length : role === "control-point" && !districts.length);
  const submit = async (filled: Filled) => {
    const account = {
      name: filled.exact("name"),
      role: role as Role,
      hospital: role === "hospital" ? hospital : undefined,
      district: role === "control-point" ? district : undefined,
    };
    if (!token) {
      await ask("create-account", { ...account, password: filled.exact("password") });
      return done(`${account.name} can sign in`);
    }
    const made = await ask("create-token", account);
    renewViews();
    openDialog(`Token for ${account.name}`, <NewToken token={made.token} />);
  };
  return (
    <Form action={token ? "Make the token" : "Make the account"} disabled={lack} onSubmit={submit}>
      <Field label="Name" name="name" required maxLength={80} hint="The log shows it beside each entry." />
      <Select label="Role" required options={[["", "Choose…"], ...optionsOf(ROLES)]} value={role} onChoose={setRole} />
      {lack && (
        <Notice tone="warning">
          {role === "hospital"
            ? "This region has no hospital yet. Add them under Import."
            : "A control point acts for a fire district, and this region has none. Add them to the region file, under resources."}
        </Notice>
      )}
      {role === "hospital" && !lack && (
        <Select
          label="Acts for"
          required
          options={[["", "Choose…"], ...hospitals]}
          value={hospital}
          onChoose={setHospital}
        />
      )}
      {role === "control-point" && !lack && (
        <Select
          label="District"
          required
          options={[["", "Choose…"], ...districts]}
          value={district}
          onChoose={setDistrict}
        />
      )}
      {!token && <NewPassword />}
    </Form>
  );
}

function NewToken({ token }: { token: string }) {
  return (
    <>
      <Notice tone="warning">Copy it now. It is not shown again.</Notice>
      <Secret label="Token, for software" value={token} />
      <Secret label="Link, for a display" value={`${location.origin}/#token=${token}`} />
    </>
  );
}
