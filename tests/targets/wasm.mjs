// Cargo's runner for wasm32-unknown-unknown. A panic is a trap, whose trace names the test.

import { readFileSync } from "node:fs";

const print = (start, length) => console.log(Buffer.from(instance.exports.memory.buffer, start, length).toString());
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { console: { print } });
Error.stackTraceLimit = 30;
process.exitCode = instance.exports.main(0, 0);
