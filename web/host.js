// @ts-check
// What the module asks of the page. src/platform/web/host.rs declares these for Rust.
// A user's text only ever goes into `textContent`.

import * as elements from "./elements.js";
import { endTask, runTask } from "./linden.js";

export { inputOrDelay, setCaret, takeInput } from "./input.js";

/** A download's address stays valid for this long. */
const DOWNLOAD_MILLISECONDS = 60_000;
/** A hidden page gets no animation frames. */
const LONGEST_REFRESH_MILLISECONDS = 250;

/** @type {PromiseWithResolvers<void>} */
let wakeUp = Promise.withResolvers();
/** @type {string | undefined} */
let panic;
let adapter = "";
let hasUnsavedEdits = false;

/** Resumes every coroutine that waits on `woken`. Each then looks whether its own reason to wait is gone. */
export function wake() {
    wakeUp.resolve();
    wakeUp = Promise.withResolvers();
}

/** @returns {Promise<void>} */
export const woken = () => wakeUp.promise;

/**
 * With no milliseconds, it only lets the browser have a turn. A timer would take 4 for that, or 1000 on a hidden page.
 * @param {number} milliseconds
 * @returns {Promise<unknown>}
 */
export function delay(milliseconds) {
    return new Promise((resolve) => {
        if (milliseconds > 0) return void setTimeout(resolve, milliseconds);
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(port1.close());
        port2.postMessage(null);
    });
}

/** @returns {Promise<unknown>} */
export const nextRefresh = () => Promise.race([new Promise(requestAnimationFrame), delay(LONGEST_REFRESH_MILLISECONDS)]);

/**
 * Starts a coroutine.
 * @param {number} task
 */
export function spawn(task) {
    delay(0).then(() => runTask(task)).catch(notePastTrap).finally(() => endTask(task));
}

/**
 * @param {() => void} work
 * @returns {boolean} Whether it returned, and did not trap.
 */
export function survives(work) {
    try {
        work();
        return true;
    } catch (trap) {
        notePastTrap(trap);
        return false;
    }
}

/** @param {unknown} trap One that the viewer outlives, and reports in its own words. */
function notePastTrap(trap) {
    console.warn(panic ?? trap);
    panic = undefined;
}

/** @param {string} message */
export function notePanic(message) {
    panic = message;
}

/** @returns {string | undefined} */
export const lastPanic = () => panic;

/** @param {GPUAdapterInfo} info */
export function describeAdapter(info) {
    adapter = info.description || `${info.vendor} ${info.architecture}`.trim() || "an unnamed adapter";
}

/** @returns {string} */
export const adapterName = () => `${adapter} (WebGPU)`;
/** @returns {string} */
export const userAgent = () => navigator.userAgent;
/** @returns {HTMLCanvasElement} */
export const canvas = () => elements.canvas;
/** @returns {number} */
export const pixelRatio = () => devicePixelRatio;
/** @returns {boolean} */
export const hasFocus = () => document.hasFocus();
/** @returns {boolean} */
export const isHidden = () => document.hidden;

/** @param {string} title */
export function setTitle(title) {
    document.title = title;
}

/** @param {string} name */
export function setCursor(name) {
    elements.canvas.style.cursor = name;
}

/** @param {boolean} hasEdits */
export function setUnsaved(hasEdits) {
    hasUnsavedEdits = hasEdits;
}

addEventListener("beforeunload", (event) => {
    if (hasUnsavedEdits && elements.failure.hidden) event.preventDefault();
});

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export function download(name, bytes) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    link.download = name;
    link.click();
    setTimeout(URL.revokeObjectURL, DOWNLOAD_MILLISECONDS, link.href);
}

export function pick() {
    elements.picker.click();
}

/** @param {string} text */
export function copy(text) {
    navigator.clipboard.writeText(text).catch(() => prompt("The browser keeps this page from the clipboard. Copy the text from here:", text));
}

/**
 * Makes the page's address a link, and copies that.
 * @param {string} fragment
 */
export function share(fragment) {
    history.replaceState(null, "", `#${fragment}`);
    copy(location.href);
}

/**
 * What the program would write to a terminal.
 * @param {string} message
 */
export function tell(message) {
    console.info(message);
    elements.told.textContent = message;
}

/**
 * @param {string} step
 * @param {number} [share] How much of it is done, if that is known.
 */
export function progress(step, share) {
    if (elements.step.textContent !== `${step}…`) elements.step.textContent = `${step}…`;
    if (share === undefined) elements.bar.removeAttribute("value");
    else elements.bar.value = Math.min(share, 1);
}

/** @returns {boolean} */
export const isLoading = () => !elements.cover.hidden;

/** Takes the cover off the canvas. */
export function reveal() {
    if (elements.cover.hidden) return;
    elements.cover.hidden = true;
    elements.canvas.focus();
}

/**
 * Shows a link's kernels.
 * @param {string} json Their texts, by their names.
 * @returns {Promise<boolean>} Whether the user agrees to run them.
 */
export function consent(json) {
    const { consent: dialog, kernels } = elements;
    for (const [name, text] of Object.entries(JSON.parse(json))) {
        kernels.appendChild(document.createElement("h3")).textContent = name;
        kernels.appendChild(document.createElement("pre")).textContent = text;
    }
    progress("Waiting for your answer");
    dialog.showModal();
    return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes")));
}
