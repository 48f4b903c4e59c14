// The page, as a user meets it. `scripts/web test` runs this.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { close, difference, EDITOR, linden, MENU, nativePicture, packed, result, SCENES, Visit, WINDOW } from "./harness.mjs";

after(close);

// How far two drivers' pictures may differ, and how far a change must take one.
const [ALIKE, CHANGED] = [0.02, 0.01];
const FOG = readFileSync("examples/kernels/fog.wgsl", "utf8").replace("= 60", "= 5");
// It stands in a studio, which is quick to compile.
const WEED = "open=plant-a&paused";
const BUSH = "n = 3, angle = 25\naxiom: F\nF -> FF[+F+F][-F-F]";

function written(name, text) {
    writeFileSync(result(name), text);
    return result(name);
}

for (const scene of SCENES) {
    test(`the scene ${scene} looks as it does natively`, async (t) => {
        // By then `globe` burns and `world` has come down among its trees. Every step of the rain in `pot` counts.
        const seconds = { globe: 30, world: 30 }[scene] ?? 2;
        const visit = await Visit.open(t, `open=${scene}&time=${seconds}&paused${scene === "planet" ? "&set=planet.attract=false" : ""}`);
        const shown = await visit.canvas(`${scene}.png`);
        const native = nativePicture(`${scene}-native.png`, scene, "--time", String(seconds), "--size", "320x180");
        const apart = difference(shown, native, { below: scene === "world" ? 54 : 0 });
        t.diagnostic(`they differ by ${apart.toFixed(4)}`);
        assert(apart < ALIKE);
    });
}

test("the browser's compiler takes every WGSL file, with no warning", async (t) => {
    const names = linden("kernel", "show").trim().split("\n");
    // A browser wants a directive for subgroups that naga refuses, and wgpu gives a page no subgroups.
    const whole = (name) => linden("kernel", "show", name, "--whole").replace(/^(?=[^]*^\/\/@ requires subgroups)/m, "enable subgroups; ");
    const files = names.map((name) => [name, whole(name)]);
    const { page } = await Visit.open(t, WEED);
    const remarks = await page.evaluate(async (files) => {
        const adapter = await navigator.gpu.requestAdapter();
        const device = await adapter.requestDevice({ requiredFeatures: [...adapter.features] });
        const compile = async ([name, code]) => {
            const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
            return messages.map(({ lineNum, message }) => `${name}:${lineNum}: ${message}`);
        };
        return (await Promise.all(files.map(compile))).flat();
    }, files);
    assert(files.length > 100);
    assert.deepEqual(remarks, []);
});

test("a grammar is edited, past a mistake and a long rewrite, and saved", async (t) => {
    const visit = await Visit.open(t, WEED, WINDOW);
    await visit.press("g");
    await visit.paste("axiom: F(", EDITOR.text);
    await visit.told(/^error[^]*plant-a.lsys:1:/);

    // This takes minutes. Meanwhile the page must draw and answer, and the next edit must end it.
    await visit.paste("n = 10000\naxiom: A\nA -> AF(0)F(0)F(0)F(0)F(0)F(0)F(0)F(0)\nF(x) -> F(sin(x + 1) + ran(1))", EDITOR.text);
    await visit.press("ControlOrMeta+Enter");
    await visit.page.keyboard.press("F10");
    await visit.told(/^error: .* is loading/);

    await visit.page.keyboard.press("ControlOrMeta+a");
    await visit.page.keyboard.type(BUSH.slice(0, -1));
    // An on-screen keyboard changes the hidden field, and names no key.
    await visit.page.keyboard.insertText("]]");
    await visit.page.evaluate(() => document.execCommand("delete"));
    await visit.press("ControlOrMeta+Enter");
    await visit.loaded();
    const native = nativePicture("bush-native.png", written("bush.lsys", BUSH), "--size", WINDOW.size.join("x"));
    assert(difference(await visit.picture("bush.png"), native) < CHANGED / 2);
    assert.deepEqual(await visit.download(() => visit.press("ControlOrMeta+s")), ["linden-1.lsys", Buffer.from(BUSH)]);
});

test("a broken kernel leaves the picture, a good one changes it, and the check tells right from wrong", async (t) => {
    const visit = await Visit.open(t, `${WEED}&set=kernels.post=outline`, WINDOW);
    const before = await visit.picture("outline.png");
    const apply = async (text) => {
        await visit.paste(text, EDITOR.text);
        await visit.page.keyboard.press("ControlOrMeta+Enter");
    };
    await visit.press("j");
    await apply(FOG.replace("exp2", "exp3"));
    await visit.told(/^error[^]*outline.wgsl:13:21/);
    // Only the browser's compiler refuses a barrier that not every invocation reaches.
    await apply(FOG.replace("let pixel", "workgroupBarrier(); let pixel"));
    await visit.told(/^error[^]*uniform/);
    assert.equal(difference(await visit.picture("broken.png"), before), 0);

    await apply(FOG);
    await visit.told(/^applied/);
    assert(difference(await visit.picture("fog.png"), before) > CHANGED);
    await visit.click(...EDITOR.check);
    await visit.told(/^post=outline passed all \d+ cases on .*WebGPU/);

    await visit.paste(FOG.replace("dispatch.count", "dispatch.count / 2u"), EDITOR.text);
    await visit.click(...EDITOR.check);
    await visit.told(/^post=outline is wrong/);
});

test("a link reopens the same picture, and its kernel runs only once the user agrees", async (t) => {
    const visit = await Visit.open(t, `${WEED}&set=kernels.post=outline&set=wind.intensity=2&time=1.5`, WINDOW);
    await visit.page.mouse.move(600, 200);
    await visit.page.mouse.wheel(0, -100);
    await visit.press("g");
    await visit.paste(BUSH, EDITOR.text);
    await visit.press("ControlOrMeta+Enter");
    await visit.loaded();
    await visit.click(700, 100);
    await visit.press("g");
    await visit.press("j");
    await visit.paste(FOG, EDITOR.text);
    await visit.page.keyboard.press("ControlOrMeta+Enter");
    await visit.told(/^applied/);
    await visit.frames(30);
    const [picture, link] = [await visit.picture("shared.png"), await visit.link()];

    const answered = async (answer) => {
        const other = await Visit.begin(t, link, WINDOW);
        await other.page.waitForSelector("#consent[open]");
        assert.equal(await other.page.textContent("#kernels pre"), FOG);
        await other.page.getByRole("button", { name: answer }).click();
        await other.started();
        assert.deepEqual(other.messages, []);
        return difference(await other.picture(`${answer}.png`), picture);
    };
    assert((await answered("Run them")) < 0.001);
    assert((await answered("Open without them")) > CHANGED);
});

test("what a link brings is data", async (t) => {
    const markup = `<img src=x onerror="document.title='ran'">`;
    const kernels = { [`${markup}.wgsl`]: `</pre>${markup}` };
    const visit = await Visit.begin(t, `open=a.lsys&set=wind.intensity=1&files=${packed({ kernels, texts: { "a.lsys": "n = 99\naxiom: F\nF -> FF" } })}`);
    await visit.page.waitForSelector("#consent[open]");
    assert.equal(await visit.page.textContent("#kernels"), `${markup}.wgsl</pre>${markup}`);
    assert.equal(await visit.page.locator("#kernels img").count(), 0);
    await visit.page.keyboard.press("Escape");
    await visit.told(/^error[^]*64,000,000/);
    await visit.page.close();

    // A kernel that is passed off as another kind of file gets no question, so it must not run.
    const hidden = await Visit.begin(t, `${WEED}&set=kernels.post=fog.txt&files=${packed({ texts: { "fog.txt": FOG } })}`);
    await hidden.told(/^error[^]*you have not agreed to run it/);
    await hidden.started();
});

test("files are dropped and picked, and screenshots, scenes and exports download", async (t) => {
    const visit = await Visit.open(t, WEED, WINDOW);
    const scene = 'version = 1\nplant.grammar = "bush.lsys"\nkernels.post = ["fog.wgsl"]\n';
    await visit.drop({ "bush.lsys": BUSH, "fog.wgsl": FOG, "foggy.toml": scene });
    await visit.told(/^opened foggy.toml/);
    assert.match(await visit.page.title(), /foggy.toml/);
    await visit.press("z");
    const native = written("foggy.toml", scene);
    written("bush.lsys", BUSH), written("fog.wgsl", FOG);
    assert(difference(await visit.picture("foggy.png"), nativePicture("foggy-native.png", native, "--size", WINDOW.size.join("x"))) < CHANGED / 2);

    // A new version of a file that the scene names goes into the scene.
    const foggy = await visit.picture("foggy.png");
    await visit.drop({ "bush.lsys": BUSH.replace("25", "70") });
    await visit.until(async () => difference(await visit.picture("wider.png"), foggy) > 0.002, "the new grammar");
    await visit.drop({ "fog.wgsl": `${FOG}\n// again` });
    await visit.told(/^reloaded/);
    assert.match(await visit.page.title(), /foggy.toml/);

    const [name, saved] = await visit.download(() => visit.menu(MENU.saveScene));
    assert.equal(name, "linden-1.toml");
    assert.match(String(saved), /fog.wgsl/);
    linden("check", written("saved.toml", saved));

    const [chooser] = await Promise.all([visit.page.waitForEvent("filechooser"), visit.menu(MENU.open)]);
    await chooser.setFiles("grammars/koch-island.lsys");
    await visit.told(/^opened koch-island.lsys/);
    const [, glb] = await visit.download(() => visit.menu(MENU.export, MENU.firstFormat));
    linden("export", "koch-island", "-o", "koch-island.glb");
    const counts = (file) => JSON.parse(file.subarray(20, 20 + file.readUInt32LE(12))).accessors.map(({ count }) => count);
    assert.deepEqual(counts(glb), counts(readFileSync(result("koch-island.glb"))));

    await visit.drop({ "lonely.toml": 'version = 1\nplant.grammar = "absent.lsys"' });
    await visit.told(/^error: cannot read absent.lsys: the page has no such file/);
});

test("the mouse and the fingers move the camera", async (t) => {
    const visit = await Visit.open(t, WEED);
    const { mouse } = visit.page;
    const session = await visit.page.context().newCDPSession(visit.page);
    const touch = async (type, ...across) => {
        await session.send("Input.dispatchTouchEvent", { type, touchPoints: across.map((x, id) => ({ x, y: 100, id })) });
        await visit.frames();
    };
    const camera = async (gesture) => {
        await visit.press("r");
        await gesture();
        await visit.frames(20);
        const [, scene] = await visit.download(() => visit.press("ControlOrMeta+s"));
        return ["longitude", "zoom"].map((key) => Number(String(scene).match(`camera.${key} = (.*)`)[1]));
    };
    const [front, wheeled] = await camera(() => mouse.move(240, 100).then(() => mouse.wheel(0, -200)));
    assert(wheeled > 1.2);
    const [dragged] = await camera(async () => {
        for (const step of [() => mouse.down(), () => mouse.move(300, 100), () => mouse.up()]) await step().then(() => visit.frames());
    });
    const [swiped] = await camera(async () => {
        for (const step of [["touchStart", 240], ["touchMove", 300], ["touchEnd"]]) await touch(...step);
    });
    assert(front - dragged > 10 && front - swiped > 10, `${[front, dragged, swiped]}`);
    const [unturned, pinched] = await camera(async () => {
        for (const step of [["touchStart", 220, 260], ["touchMove", 200, 280], ["touchEnd"]]) await touch(...step);
    });
    assert(Math.abs(unturned - front) < 1 && Math.abs(pinched - 2) < 0.2, `${[unturned, pinched]}`);
});

for (const [lack, script, message] of [
    ["WebGPU", "delete Navigator.prototype.gpu", /has no WebGPU/],
    ["adapter", "GPU.prototype.requestAdapter = async () => null", /WebGPU is turned off/],
    ["promise integration", "delete WebAssembly.Suspending", /has no JavaScript Promise Integration/],
]) {
    test(`a browser with no ${lack} is told so`, async (t) => {
        const { page } = await Visit.begin(t, "", { script });
        await page.waitForSelector("#failure:visible");
        assert.match(await page.textContent("#failure"), message);
    });
}
