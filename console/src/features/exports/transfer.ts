/** Requests whose body or answer is a file, and which may take far longer than any other. */
import { call } from "../../api/center";
import { Declined } from "../../api/problem";

const PATIENCE_MS = 130_000;
const UNREACHED = { status: 0, detail: "No center answers. Check the connection, and try again." };

/** With `file`, it is a POST of that file as it is. */
export async function transfer(path: string, file?: Blob): Promise<Response> {
  // `call` hands its body to `fetch` untouched.
  const sending = file && { method: "POST", body: file as unknown as string };
  const response = await call(path, { ...sending, signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => undefined);
  if (response?.ok) return response;
  const isProblem = response?.headers.get("Content-Type")?.includes("problem+json");
  throw new Declined(isProblem ? await response?.json() : UNREACHED);
}
