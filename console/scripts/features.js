// Gives the build a module that lists every folder of src/features, so that a new feature edits no shared file.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

export const featuresIn = (folder) => ({
  name: "features",
  setup(build) {
    build.onResolve({ filter: /^found:features$/ }, ({ path }) => ({ path, namespace: "found" }));
    build.onLoad({ filter: /./, namespace: "found" }, () => {
      const names = readdirSync(folder)
        .filter((name) => existsSync(join(folder, name, "feature.tsx")))
        .sort();
      const imports = names.map((name, index) => `import feature${index} from "./${name}/feature.tsx";\n`);
      const list = names.map((_, index) => `feature${index}`);
      return { contents: `${imports.join("")}export default [${list}];`, resolveDir: folder };
    });
  },
});
