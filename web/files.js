// @ts-check
// Hands the viewer the files and folders that are dropped or picked.

import { picker } from "./elements.js";
import { send } from "./input.js";
import { addFile } from "./linden.js";

/** The page keeps them all in memory. */
const MOST_MEBIBYTES = 512;
const MOST_FILES = 2000;
/** Files that a scene or a grammar names, and that are not opened by themselves. */
const ACCESSORY = /(\.(png|jpe?g|exr|obj|mtl|ply|glb|gltf|bin|v|a|mat|map|func|fset|con|s|h|md|html|json|csv|svg|gif)|(^|\/)specifications)$/i;
const KERNEL = /\.wgsl$/i;

/** @typedef {{path: string, file: File}} Found */

/**
 * @param {FileSystemEntry} entry
 * @param {Found[]} found Gets its files, until there are too many.
 * @returns {Promise<void>}
 */
async function gather(entry, found) {
    if (entry.isFile) {
        const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
        found.push({ path: entry.fullPath.slice(1), file });
        return;
    }
    const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
    while (found.length <= MOST_FILES) {
        /** @type {FileSystemEntry[]} */
        const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
        if (batch.length === 0) return;
        for (const inner of batch.filter(({ name }) => !name.startsWith("."))) await gather(inner, found);
    }
}

/**
 * Of several files, a scene is opened; or else a grammar and every kernel that no other imports.
 * @param {Found[]} found
 * @returns {Promise<string[]>}
 */
async function toOpen(found) {
    const tomls = found.filter(({ path }) => /\.toml$/i.test(path));
    for (const { path, file } of tomls) {
        // An emitter's file has no table of a scene's.
        if (tomls.length === 1 || /^\s*\[?(plants?|planet|forest|species|props|emitters)[.\]]/m.test(await file.text())) return [path];
    }
    const paths = found.map(({ path }) => path);
    const grammars = paths.filter((path) => !ACCESSORY.test(path) && !KERNEL.test(path));
    const wgsl = found.filter(({ path }) => KERNEL.test(path));
    const texts = await Promise.all(wgsl.map(({ file }) => file.text()));
    const kernels = wgsl.filter(({ file }) => !texts.some((text) => text.includes(`import ${file.name}`)));
    return [...grammars.slice(0, 1), ...kernels.map(({ path }) => path)];
}

/**
 * @param {Found[]} found
 * @returns {Promise<void>}
 */
async function take(found) {
    const bytes = found.reduce((sum, { file }) => sum + file.size, 0);
    if (found.length > MOST_FILES || bytes > MOST_MEBIBYTES * 2 ** 20) {
        throw new Error(`the page takes ${MOST_FILES} files and ${MOST_MEBIBYTES} MiB at a time`);
    }
    found.sort((a, b) => a.path.localeCompare(b.path));
    const contents = await Promise.all(found.map(({ file }) => file.arrayBuffer()));
    const paths = await toOpen(found);
    found.forEach(({ path }, index) => addFile(path, new Uint8Array(contents[index])));
    for (const path of paths) send({ type: "open", path });
    if (paths.length === 0 && found.length > 0) send({ type: "notice", text: `added ${found.map(({ path }) => path).join(", ")}, for a scene or a grammar to name` });
}

/** @param {Error} error */
const refuse = (error) => send({ type: "notice", text: `error: ${error.message}` });

/**
 * @param {DataTransfer} transfer It is empty after the first wait.
 * @returns {Promise<void>}
 */
async function takeDropped(transfer) {
    const items = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
    /** @type {Found[]} */
    const found = [];
    for (const { entry, file } of items) {
        if (entry?.isDirectory) await gather(entry, found);
        else if (file) found.push({ path: file.name, file });
    }
    await take(found);
}

export function listenForFiles() {
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
        event.preventDefault();
        if (event.dataTransfer) takeDropped(event.dataTransfer).catch(refuse);
    });
    picker.addEventListener("change", () => {
        take([...(picker.files ?? [])].map((file) => ({ path: file.name, file }))).catch(refuse);
        // The same file can then be picked again.
        picker.value = "";
    });
}
