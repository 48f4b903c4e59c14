// Serves the site, and opens it in headless Chromium with WebGPU on SwiftShader.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, resolve } from "node:path";
import { deflateRawSync } from "node:zlib";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

const { SITE, LINDEN, RESULTS, CHROMIUM, PATH } = process.env;
const FLAGS = [
    "--enable-unsafe-webgpu", "--enable-features=Vulkan", "--use-vulkan=swiftshader", "--use-webgpu-adapter=swiftshader", "--use-angle=swiftshader",
    "--disable-gpu-watchdog", "--disable-background-networking", "--disable-component-update",
];
// The module has no type of its own here, as on a plain host.
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
// A software adapter on a busy machine is slow, and no test is about speed.
const PATIENCE_MILLISECONDS = 1000 * Number(process.env.PATIENCE_SECONDS ?? 600);
// The height of the viewer's bar, and the side of the squares in which pictures are compared, in the page's pixels.
const [BAR, SQUARE] = [36, 6];

mkdirSync(RESULTS, { recursive: true });
export const result = (name) => resolve(RESULTS, name);
export const linden = (...args) => execFileSync(resolve(LINDEN), args, { encoding: "utf8", cwd: RESULTS, stdio: "pipe" });

export const SCENES = readdirSync("scenes").map((file) => file.replace(".toml", "")).sort();

// The panels are drawn on the canvas, so they are found by their places in a window of this size.
export const WINDOW = { size: [800, 450] };
export const EDITOR = { text: [200, 240], check: [30, 46] };
export const MENU = { button: [35, 434], open: [50, 158], saveScene: [50, 230], export: [50, 254], firstFormat: [165, 254] };

const server = createServer((request, response) => {
    // The site must work in any folder of a host.
    const name = new URL(request.url, "http://localhost").pathname.replace("/a/folder/", "") || "index.html";
    if (name.includes("/") || !existsSync(join(SITE, name))) return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" }).end(readFileSync(join(SITE, name)));
});
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
const address = `http://127.0.0.1:${server.address().port}/a/folder/`;

const executablePath = CHROMIUM ?? PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
const browser = await chromium.launch({ executablePath, args: FLAGS });
// Its pages share compiled shaders.
const context = await browser.newContext({ hasTouch: true, permissions: ["clipboard-read", "clipboard-write"] });
context.setDefaultTimeout(PATIENCE_MILLISECONDS);

export async function close() {
    await browser.close();
    server.close();
}

/** The `files` of a link. */
export const packed = (archive) => deflateRawSync(JSON.stringify({ version: 1, ...archive })).toString("base64url");

export class Visit {
    errors = [];
    messages = [];

    /** The test fails if the page has logged an error or a warning by its end. */
    static async begin(test, fragment, { size = [480, 270], script } = {}) {
        const visit = Object.assign(new Visit(), { page: await context.newPage() });
        visit.page.on("pageerror", (error) => visit.errors.push(String(error)));
        visit.page.on("console", (message) => (message.type() === "info" ? visit.messages : visit.errors).push(message.text()));
        test.after(async () => {
            await visit.page.close();
            assert.deepEqual(visit.errors, []);
        });
        await visit.page.setViewportSize({ width: size[0], height: size[1] });
        if (script) await visit.page.addInitScript(script);
        await visit.page.goto(`${address}#${fragment}`);
        return visit;
    }

    /** The same, up to the first picture. */
    static async open(...args) {
        const visit = await Visit.begin(...args);
        await visit.started();
        return visit;
    }

    async until(condition, what) {
        for (const start = Date.now(); !(await condition()); await this.page.waitForTimeout(50)) {
            assert.equal(await this.page.textContent("#failure"), "");
            if (Date.now() - start < PATIENCE_MILLISECONDS) continue;
            await this.page.screenshot({ path: result("gave-up.png") });
            assert.fail(`gave up on ${what}; the page said: ${[...this.messages, ...this.errors].join("\n")}`);
        }
    }

    started() {
        return this.until(() => this.page.isHidden("#cover"), "the first picture");
    }

    /** Waits for a message, and forgets all up to it. Another error fails the test. */
    async told(pattern) {
        const isEnd = (message) => pattern.test(message) || message.startsWith("error");
        await this.until(() => this.messages.some(isEnd), pattern);
        const message = this.messages.splice(0, this.messages.findIndex(isEnd) + 1).at(-1);
        assert.match(message, pattern);
        return message;
    }

    /** Waits until the viewer has taken in the input so far, and has drawn what follows from it. */
    async frames(count = 3) {
        for (let frame = 0; frame < count; frame++) {
            await this.page.evaluate(() => new Promise((drawn) => {
                const { prototype } = GPUCanvasContext;
                const own = prototype.getCurrentTexture;
                prototype.getCurrentTexture = function () {
                    prototype.getCurrentTexture = own;
                    drawn();
                    return own.call(this);
                };
                dispatchEvent(new Event("resize"));
            }));
        }
    }

    async press(key) {
        await this.page.keyboard.press(key);
        await this.frames();
    }

    async click(x, y) {
        await this.page.mouse.move(x, y);
        await this.frames(1);
        await this.page.mouse.click(x, y);
        await this.frames();
    }

    async menu(...entries) {
        for (const place of [MENU.button, ...entries]) await this.click(...place);
    }

    /** Waits for what is being rewritten. Until then the viewer refuses to make a link. */
    loaded() {
        return this.until(async () => {
            await this.page.keyboard.press("F10");
            return (await this.told(/^copied|is loading/)).startsWith("copied");
        }, "the load");
    }

    /** Drops files, which are given as their texts by their names. */
    drop(files) {
        return this.page.evaluate((files) => {
            const dataTransfer = new DataTransfer();
            for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
            dispatchEvent(new DragEvent("drop", { dataTransfer }));
        }, files);
    }

    /** Replaces the text of the editor that is at this place. */
    async paste(text, [x, y]) {
        await this.click(x, y);
        await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
        await this.page.keyboard.press("ControlOrMeta+a");
        await this.press("ControlOrMeta+v");
    }

    /** The name and the content of what `action` makes the page download. */
    async download(action) {
        const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
        return [download.suggestedFilename(), readFileSync(await download.path())];
    }

    /** The viewer's own screenshot, which has no panels. */
    async picture(name) {
        const [, bytes] = await this.download(() => this.page.keyboard.press("F2"));
        writeFileSync(result(name), bytes);
        return PNG.sync.read(bytes);
    }

    /** What the browser shows. */
    async canvas(name) {
        await this.frames();
        return PNG.sync.read(await this.page.screenshot({ path: result(name) }));
    }

    /** Copies a link, and returns what follows its `#`. */
    async link() {
        await this.page.keyboard.press("F10");
        await this.told(/^copied a link/);
        const link = await this.page.evaluate(() => navigator.clipboard.readText());
        assert.equal(link, this.page.url());
        return link.split("#")[1];
    }
}

export function nativePicture(name, ...args) {
    linden("render", ...args, "--quality", "fast", "-o", name);
    return PNG.sync.read(readFileSync(result(name)));
}

/**
 * The root mean square difference of the squares above the bar, as a share of white. `native` may be the smaller picture,
 * and the rows of the first that are not `below` a banner are left out.
 */
export function difference(picture, native, { below = 0 } = {}) {
    const [columns, rows] = [picture.width, picture.height - BAR].map((side) => Math.floor(side / SQUARE));
    const [one, other] = [picture, native].map(({ width, data }) => {
        const [side, means] = [(SQUARE * width) / picture.width, new Float64Array(columns * rows * 3)];
        for (let y = 0; y < rows * side; y++) {
            for (let x = 0; x < columns * side; x++) {
                const square = Math.floor(y / side) * columns + Math.floor(x / side);
                for (const channel of [0, 1, 2]) means[3 * square + channel] += data[4 * (y * width + x) + channel] / (255 * side * side);
            }
        }
        return means.subarray(3 * columns * Math.ceil(below / SQUARE));
    });
    return Math.sqrt(one.reduce((sum, mean, index) => sum + (mean - other[index]) ** 2, 0) / one.length);
}
