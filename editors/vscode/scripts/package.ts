/** Builds a .vsix for one platform, with the server inside. */

import "./build";
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";

const USAGE = "usage: npm run package -- [--server BINARY [--target PLATFORM]] [--out FILE] [--images URL]";

async function main(): Promise<void> {
  const text = { type: "string" } as const;
  const { values } = parseArgs({ options: { server: text, target: text, out: text, images: text } });
  if (values.target && !values.server) {
    throw new Error("--target needs --server, with a binary built for that platform");
  }
  const target = values.target ?? `${process.platform}-${process.arch}`;
  const server = values.server ? fromCaller(values.server) : buildServer();
  if (!existsSync(server)) {
    throw new Error(`there is no server at ${server}`);
  }
  const bundled = target.startsWith("win32") ? "dist/grammar-lsp.exe" : "dist/grammar-lsp";
  copyFileSync(server, bundled);
  chmodSync(bundled, 0o755);
  await createVSIX({
    target,
    packagePath: values.out ? fromCaller(values.out) : `grammar-lsp-${target}.vsix`,
    dependencies: false,
    allowMissingRepository: true,
    // The Marketplace shows only pictures that have an address on the web.
    rewriteRelativeLinks: values.images !== undefined,
    baseImagesUrl: values.images,
    skipLicense: true, // There are two, both in dist.
  });
}

/** npm runs scripts in the package's folder, not where it was called. */
function fromCaller(path: string): string {
  return resolve(process.env.INIT_CWD ?? ".", path);
}

function buildServer(): string {
  const options = ["--release", "--locked", "--package=grammar-lsp", "--message-format=json-render-diagnostics"];
  const messages = execFileSync("cargo", ["build", ...options], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: Infinity,
  });
  const program = messages
    .trim()
    .split("\n")
    .map((line) => (JSON.parse(line) as { executable?: string | null }).executable)
    .findLast(Boolean);
  if (!program) {
    throw new Error("cargo built no program");
  }
  return program;
}

main().catch((error: unknown) => {
  console.error(`${String(error)}\n${USAGE}`);
  process.exitCode = 2;
});
