/** Small settings kept in the browser. A browser that refuses storage still gets a working console. */

type Scope = "localStorage" | "sessionStorage";

export function recall<T>(key: string, scope: Scope = "localStorage"): T | undefined {
  try {
    return JSON.parse(window[scope].getItem(`cmed.${key}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown, scope: Scope = "localStorage"): void {
  try {
    if (value === undefined) window[scope].removeItem(`cmed.${key}`);
    else window[scope].setItem(`cmed.${key}`, JSON.stringify(value));
  } catch (error) {
    console.warn(`Could not keep ${key} on this device.`, error);
  }
}
