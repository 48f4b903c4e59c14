// @ts-check
// Lists the keyboard's, the mouse's and the fingers' events for src/platform/web/input.rs.

import { canvas, cover, typing } from "./elements.js";

/** With Control or Command, these are the viewer's. All others stay the browser's. */
const SHORTCUTS = new Set(["a", "d", "s", "y", "z", "enter", "backspace", "delete", "home", "end", "arrowleft", "arrowright", "arrowup", "arrowdown"]);
/** Full screen, the developer's tools, and pasting with Shift. */
const BROWSER_KEYS = new Set(["F11", "F12", "Insert"]);
/** The hidden field holds this, so that an on-screen keyboard has something to delete. */
const FILLER = " ";
/** The bit of `buttons` for each value of `button`. */
const BUTTON_BITS = [1, 4, 2];
const TOUCH_PHASES = { pointerdown: "start", pointermove: "move", pointerup: "end", pointercancel: "cancel" };

/** @type {object[]} */
let events = [];
let notify = () => {};
let modifiers = "";
let wantsText = false;

/** @param {object} event */
export function send(event) {
    events.push(event);
    notify();
}

/** @returns {string} The events since the last call, as JSON. */
export function takeInput() {
    // Half of a surrogate pair is no text to Rust.
    const json = JSON.stringify(events, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
    events = [];
    return json;
}

/**
 * @param {number} milliseconds
 * @returns {Promise<void>}
 */
export function inputOrDelay(milliseconds) {
    return new Promise((resolve) => {
        notify = resolve;
        setTimeout(resolve, events.length > 0 ? 0 : milliseconds);
    });
}

/**
 * While there is a caret, a hidden field has the focus. That brings up an on-screen keyboard or an input method.
 * @param {Float32Array | undefined} place
 */
export function setCaret(place) {
    if (place) typing.style.translate = `${place[0]}px ${place[1]}px`;
    if (wantsText === Boolean(place)) return;
    wantsText = Boolean(place);
    (wantsText ? typing : canvas).focus({ preventScroll: true });
}

/** @param {KeyboardEvent | MouseEvent} event */
function sendModifiers({ altKey: alt, ctrlKey: ctrl, shiftKey: shift, metaKey: meta }) {
    const now = { type: "modifiers", alt, ctrl, shift, meta };
    if (modifiers !== JSON.stringify(now)) send(now);
    modifiers = JSON.stringify(now);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
    if (!cover.hidden || event.isComposing || ["Process", "Dead", "Unidentified"].includes(event.key)) return;
    const { key, code } = event;
    const pressed = event.type === "keydown";
    // Windows reports AltGr as Control and Alt.
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    sendModifiers(event);
    send({ type: "key", key, code, pressed });
    if (!pressed) return;
    // A Mac reports no release of a key while Command is down.
    if (event.metaKey) send({ type: "key", key, code, pressed: false });
    if (!isShortcut && [...key].length === 1) send({ type: "text", text: key });
    // On a layout with no Latin letters, a shortcut goes by the key's place.
    const name = (/^[ -~]+$/.test(key) ? key : code.replace(/^Key/, "")).toLowerCase();
    if (isShortcut && ["c", "x"].includes(name)) send({ type: name === "c" ? "copy" : "cut" });
    if (isShortcut ? SHORTCUTS.has(name) : !BROWSER_KEYS.has(key)) event.preventDefault();
}

/** @param {PointerEvent} event */
function onPointer(event) {
    const at = [event.clientX, event.clientY];
    const phase = TOUCH_PHASES[/** @type {keyof TOUCH_PHASES} */ (event.type)];
    const isTouch = event.pointerType === "touch";
    if (phase === "start") canvas.setPointerCapture(event.pointerId);
    if (isTouch) send({ type: "touch", at, id: event.pointerId >>> 0, phase });
    if (!event.isPrimary) return;
    sendModifiers(event);
    if (phase === "cancel") return send({ type: "leave" });
    send({ type: "move", at });
    // A second button goes down or up in an event that is called a move.
    const { button, buttons } = event;
    if (button in BUTTON_BITS) send({ type: "button", at, button, pressed: (buttons & BUTTON_BITS[button]) !== 0 });
    // iOS shows its keyboard only for a focus that is given in a gesture.
    if (phase === "end" && wantsText) typing.focus({ preventScroll: true });
}

export function listenForInput() {
    addEventListener("keydown", onKey);
    addEventListener("keyup", onKey);
    addEventListener("paste", (event) => {
        event.preventDefault();
        send({ type: "paste", text: event.clipboardData?.getData("text/plain") ?? "" });
    });
    typing.value = FILLER;
    // What is typed with no key that `onKey` knows.
    typing.addEventListener("input", (event) => {
        if (/** @type {InputEvent} */ (event).isComposing) return;
        if (typing.value.startsWith(FILLER)) send({ type: "text", text: typing.value.slice(FILLER.length) });
        else for (const pressed of [true, false]) send({ type: "key", key: "Backspace", code: "Backspace", pressed });
        typing.value = FILLER;
    });
    typing.addEventListener("compositionupdate", ({ data }) => send({ type: "compose", text: data, done: false }));
    typing.addEventListener("compositionend", ({ data }) => {
        send({ type: "compose", text: data, done: true });
        typing.value = FILLER;
    });

    for (const type of Object.keys(TOUCH_PHASES)) canvas.addEventListener(type, (event) => onPointer(/** @type {PointerEvent} */ (event)));
    canvas.addEventListener("pointerleave", ({ isPrimary }) => isPrimary && send({ type: "leave" }));
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    // The focus stays where `setCaret` has put it.
    canvas.addEventListener("mousedown", (event) => wantsText && event.preventDefault());
    canvas.addEventListener("wheel", (event) => {
        event.preventDefault();
        sendModifiers(event);
        send({ type: "wheel", delta: [event.deltaX, event.deltaY], unit: event.deltaMode });
    }, { passive: false });

    for (const type of ["focus", "blur"]) addEventListener(type, () => send({ type: "focus", focused: type === "focus" }));
    addEventListener("resize", () => send({ type: "repaint" }));
    document.addEventListener("visibilitychange", () => send({ type: "repaint" }));
}
