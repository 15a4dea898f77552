// Boils each command's JSON Schema down to what a form needs. `Shape`, in src/api/shape.ts, describes the result.
const FILLED_ELSEWHERE = ["at", "incident", "age_text"];
const BY_TITLE = { Counts: "counts", Location: "location" };
const HOSPITAL = /^(hospital|to|origin|destination)$/;

export function shapesOf(document) {
  const plain = (schema) => {
    const inner = schema.$ref
      ? document.components.schemas[schema.$ref.split("/").at(-1)]
      : schema.anyOf?.find(({ type }) => type !== "null");
    return inner ? plain(inner) : schema;
  };

  function kindOf(name, schema) {
    const item = schema.items && plain(schema.items);
    if (BY_TITLE[schema.title] && schema.properties) return { kind: BY_TITLE[schema.title] };
    if (name === "age") return { kind: "text" };
    if (schema.enum) return { kind: "one", options: schema.enum };
    if (item?.enum) return { kind: "many", options: item.enum };
    if (item?.properties?.category && name === "patients") return { kind: "load" };
    if (item?.type === "string") return { kind: ["hospitals", "sectors"].includes(name) ? name : "list" };
    if (schema.type === "boolean") return { kind: "flag" };
    if (schema.type === "integer" || schema.type === "number") {
      const [min, max] = [schema.minimum ?? schema.exclusiveMinimum, schema.maximum];
      return { kind: schema.type, min, max };
    }
    if (schema.format === "date-time") return { kind: "moment" };
    if (schema.type !== "string") return { kind: "json" };
    if (HOSPITAL.test(name)) return { kind: "hospital" };
    return name === "trip" ? { kind: "trip" } : { kind: "text", max: schema.maxLength };
  }

  const words = (text) => text?.replaceAll("`", "").replace(/\s+/g, " ");
  const commands = Object.entries(document.paths).filter(([path]) => path.includes("/commands/"));
  return commands.map(([, { post }]) => {
    const { properties, required = [] } = plain(post.requestBody.content["application/json"].schema);
    const parts = Object.entries(properties)
      .filter(([name]) => !FILLED_ELSEWHERE.includes(name))
      .map(([name, schema]) => ({
        name,
        ...kindOf(name, plain(schema)),
        hint: words(schema.description)
          ?.replace("None means", "Choosing none means")
          .replace(/^False /, "Unticking this "),
        required: required.includes(name) || undefined,
        first: (typeof schema.default !== "object" && schema.default) || undefined,
      }));
    const inIncident = "incident" in properties;
    return [post.operationId, { about: words(post.description), inIncident, parts }];
  });
}
