import axe from 'axe-core';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { changedSamples } from '../support/regions';
import { snrDb, sum, tone } from '../support/signals';

let editor;
beforeAll(async () => (editor = await startEditor({ width: 1024, height: 700 })));
afterAll(() => editor.close());

async function seriousViolations() {
  await editor.idle();
  const { violations } = await editor.page.evaluate(() =>
    window.axe.run({ resultTypes: ['violations'] }),
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
}

async function tabTo(name) {
  const focusedName = () => {
    let focused = document.activeElement;
    while (focused.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
    return focused.ariaLabel ?? focused.textContent.trim();
  };
  for (let presses = 0; (await editor.page.evaluate(focusedName)) !== name; presses++) {
    if (presses > 80) throw new Error(`Tab never reaches ${name}.`);
    await editor.press('Tab');
  }
}

test('a recording is opened, edited and exported by keyboard alone', async () => {
  const kept = tone(500, 44100);
  const samples = sum(kept, tone(1760, 44100));
  const [chooser] = await Promise.all([editor.page.waitForFileChooser(), editor.press('Mod+O')]);
  await chooser.accept([editor.file('take.wav', wavBytes([samples]))]);
  await editor.idle();
  await tabTo('View');
  await editor.press('ArrowRight');
  for (const [name, text] of Object.entries({
    From: '0,2',
    To: '35280smp',
    Low: 'E6',
    High: '2,2 kHz',
  })) {
    await tabTo(name);
    await editor.page.keyboard.type(`${text}\n`);
  }
  await tabTo('Erase');
  await editor.press('Enter', 'Mod+E');
  await editor.control('Export the file');
  const { path } = await editor.downloaded(() => editor.press('Enter'));
  const [out] = wavChannels(readFileSync(path));
  expect(snrDb(kept.subarray(12000, 32000), out.subarray(12000, 32000))).toBeGreaterThan(60);
  expect(changedSamples(samples, out).every((n) => n >= 8820 && n < 35280)).toBe(true);
});

test('axe finds no serious violation in any panel or dialog', async () => {
  await editor.page.evaluate(axe.source);
  await editor.drag([[9000, 3000]]);
  await editor.press('k');
  for (const tab of await editor.texts('[role=tab]')) {
    await (await editor.control(tab, '[role=tab]')).click();
    expect(await seriousViolations(), tab).toEqual([]);
  }
  await editor.click('History');
  await editor.click('Chain…');
  expect(await seriousViolations(), 'Chain').toEqual([]);
  await editor.press('Escape');
  await editor.click('View');
  for (const opener of ['Export', 'All keys', 'Work kept in this browser', 'Benchmark']) {
    await editor.click(opener);
    expect(await seriousViolations(), opener).toEqual([]);
    await editor.press('Escape');
  }
});
