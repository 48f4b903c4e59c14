// @ts-check
// The elements of index.html that the scripts use.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function element(id, type) {
    const found = document.getElementById(id);
    if (!(found instanceof type)) throw new Error(`the page has no ${type.name} called ${id}`);
    return found;
}

export const canvas = element("canvas", HTMLCanvasElement);
export const typing = element("typing", HTMLTextAreaElement);
export const picker = element("picker", HTMLInputElement);
export const told = element("told", HTMLElement);
export const cover = element("cover", HTMLElement);
export const bar = element("progress", HTMLProgressElement);
export const step = element("step", HTMLElement);
export const failure = element("failure", HTMLElement);
export const wayOut = element("way-out", HTMLElement);
export const consent = element("consent", HTMLDialogElement);
export const kernels = element("kernels", HTMLElement);
