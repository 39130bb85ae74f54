// Starts `nez play` and Chromium. NEZ names the command, and CHROMIUM the browser if it is not on the PATH.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const nez = process.env.NEZ ?? "nez";

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** The server's process, and the address that it prints. */
export async function play(args, cwd) {
  const server = spawn(nez, ["play", ...args], { cwd, stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(server, "exit").then(([status]) => Promise.reject(new Error(`nez play ended with ${status}`)));
  const [address] = await Promise.race([once(createInterface(server.stdout), "line"), ended]);
  return { server, address };
}
