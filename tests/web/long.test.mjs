// What takes too long for every change. `scripts/web test --long` runs this.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { close, EDITOR, linden, SCENES, Visit, WINDOW } from "./harness.mjs";

after(close);

// A slot's line starts with its name, and a variant's has two spaces before its name and a sentence after it.
for (const [, slot, lines] of linden("kernel", "list").matchAll(/^(\w+): .*\n((?: .*\n)*)/gm)) {
    for (const [, variant] of lines.matchAll(/^ {2}(\w+)(?: \(default\))? +[A-Z]/gm)) {
        if (linden("kernel", "show", `${slot}/${variant}`).includes("//@ requires subgroups")) continue;
        test(`${slot}=${variant} passes its check`, async (t) => {
            const visit = await Visit.open(t, `open=plant-a&paused&set=kernels.${slot}=${variant}`, WINDOW);
            await visit.press("j");
            await visit.click(...EDITOR.check);
            assert.match(await visit.told(new RegExp(`^${slot}=${variant} `)), /passed all/);
        });
    }
}

test("the benchmark run goes through every scene, and downloads its report", async (t) => {
    const visit = await Visit.open(t, "open=plant-a", { size: [320, 200] });
    const downloads = [];
    visit.page.on("download", (download) => downloads.push(download));
    await visit.page.keyboard.press("F5");
    for (const scene of SCENES) await visit.told(new RegExp(`^opened ${scene}$`));
    await visit.told(/^wrote linden-1.json and linden-1.html/);
    await visit.until(() => downloads.length === 2, "the downloads");
    const report = JSON.parse(Buffer.concat(await (await downloads[0].createReadStream()).toArray()));
    assert.deepEqual(report.results.map(({ name }) => name), SCENES.map((scene) => `scene/${scene}`));
    assert.match(JSON.stringify(report), /WebGPU/);
});
