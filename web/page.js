// @ts-check
// Starts the viewer, or says why it cannot run.

import * as elements from "./elements.js";
import { listenForFiles } from "./files.js";
import { describeAdapter, lastPanic, progress } from "./host.js";
import { listenForInput } from "./input.js";
import init, { rescueEdits, view } from "./linden.js";

const ADVICE = "Linden runs in Chrome and Edge from version 137, and needs a GPU that the browser may use.";
const RESCUED = "Any unsaved text has been downloaded.";

/** @returns {Promise<string | undefined>} What this browser lacks. */
async function lack() {
    if (!window.isSecureContext) return "WebGPU works only on a page that is served over HTTPS, or from localhost.";
    if (!navigator.gpu) return `This browser has no WebGPU.\n${ADVICE}`;
    const adapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
    if (!adapter) return `WebGPU is turned off in this browser, or does not support its GPU.\n${ADVICE}`;
    describeAdapter(adapter.info);
    if (!("Suspending" in WebAssembly)) return `This browser's WebAssembly has no JavaScript Promise Integration.\n${ADVICE}`;
}

/** @returns {Promise<Response>} The module, whose arrival moves the progress bar. */
async function download() {
    const response = await fetch("linden_bg.wasm");
    if (!response.ok || !response.body) throw new Error(`linden_bg.wasm could not be fetched: ${response.status} ${response.statusText}`);
    const total = Number(document.documentElement.dataset.moduleBytes);
    let arrived = 0;
    const counter = new TransformStream({
        transform(chunk, controller) {
            arrived += chunk.length;
            progress("Downloading", arrived / total);
            controller.enqueue(chunk);
        },
    });
    // Not every host knows this type, and a browser compiles nothing else as it arrives.
    return new Response(response.body.pipeThrough(counter), { headers: { "Content-Type": "application/wasm" } });
}

/** @param {string} message */
function fail(message) {
    elements.failure.textContent = message;
    elements.cover.hidden = elements.failure.hidden = false;
    elements.bar.hidden = elements.step.hidden = elements.canvas.hidden = true;
}

/** @returns {Promise<string>} Why the viewer has stopped, or never started. */
async function run() {
    const lacking = await lack();
    if (lacking) return lacking;
    progress("Downloading", 0);
    await init({ module_or_path: download() });
    elements.wayOut.hidden = false;
    listenForInput();
    listenForFiles();
    try {
        return `Linden has stopped: ${await view(location.hash.slice(1))}\n${RESCUED}`;
    } catch (trap) {
        console.error(trap);
        const cause = lastPanic() ?? `${trap}. It may have run out of memory`;
        const edits = await rescueEdits().then(() => RESCUED, () => "Unsaved text could not be recovered.");
        return `Linden has crashed: ${cause}\n${edits}`;
    }
}

addEventListener("hashchange", () => location.reload());
fail(await run().catch((error) => `Linden could not be loaded: ${error}`));
