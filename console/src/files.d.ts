/** The build copies these beside the scripts, and gives their address. */
declare module "*.wasm" {
  const address: string;
  export default address;
}

declare module "us-atlas/*" {
  const address: string;
  export default address;
}

declare module "*.css";

/** The build lists the folders of `src/topics` here. */
declare module "found:topics" {
  const topics: import("./procedures/topic").Topic[];
  export default topics;
}
