// Gives the build a module that lists every folder of src/topics, so that a new topic edits no shared file.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

export const topicsIn = (folder) => ({
  name: "topics",
  setup(build) {
    build.onResolve({ filter: /^found:topics$/ }, ({ path }) => ({ path, namespace: "found" }));
    build.onLoad({ filter: /./, namespace: "found" }, () => {
      const names = readdirSync(folder)
        .filter((name) => existsSync(join(folder, name, "topic.tsx")))
        .sort();
      const imports = names.map((name, index) => `import topic${index} from "./${name}/topic.tsx";\n`);
      const list = names.map((_, index) => `topic${index}`);
      return { contents: `${imports.join("")}export default [${list}];`, resolveDir: folder };
    });
  },
});
