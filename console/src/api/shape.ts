/** One field of a command, as a form needs it. */
export interface Part {
  name: string;
  kind:
    | "text"
    | "integer"
    | "number"
    | "flag"
    | "one"
    | "many"
    | "list"
    | "moment"
    | "hospital"
    | "hospitals"
    | "sectors"
    | "trip"
    | "counts"
    | "location"
    | "load"
    | "json";
  hint?: string;
  required?: boolean;
  /** Its default. */
  first?: string | number | boolean;
  options?: string[];
  min?: number;
  max?: number;
}

export interface Shape {
  about: string;
  inIncident: boolean;
  parts: Part[];
}
