// Writes the API's types, routes, roles and commands' shapes from the OpenAPI document on standard input.
import { mkdir, writeFile } from "node:fs/promises";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import openapiTS, { astToString } from "openapi-typescript";
import { shapesOf } from "./shapes.js";

const generated = (name) => fileURLToPath(new URL(`../src/api/generated/${name}`, import.meta.url));
const document = await json(process.stdin);
const notice = "// Made from the schemas by `make install`. Do not edit.\n\n";
await mkdir(generated(""), { recursive: true });

const routes = Object.entries(document.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, { operationId }]) => {
    const route = [method.toUpperCase(), path.replace(/^\/api\/v1/, "")];
    return `  "${operationId}": ${JSON.stringify(route)},\n`;
  }),
);

const roles = Object.values(document.paths)
  .flatMap(Object.values)
  .map((operation) => `  "${operation.operationId}": ${JSON.stringify(operation["x-roles"] ?? [])},\n`);
await writeFile(
  generated("roles.ts"),
  `${notice}import type { RequestName, Role } from "../types";\n\n` +
    `export const roles: Record<RequestName, Role[]> = {\n${roles.join("")}};\n`,
);

const types = astToString(await openapiTS(document, { defaultNonNullable: false }));
await writeFile(generated("schema.d.ts"), notice + types);
await writeFile(generated("routes.ts"), `${notice}export const routes = {\n${routes.join("")}} as const;\n`);

const shapes = shapesOf(document).map(([name, shape]) => `  "${name}": ${JSON.stringify(shape)},\n`);
const imports = 'import type { Shape } from "../shape";\nimport type { CommandName } from "../types";\n\n';
await writeFile(
  generated("shapes.ts"),
  `${notice}${imports}export const shapes: Record<CommandName, Shape> = {\n${shapes.join("")}};\n`,
);
