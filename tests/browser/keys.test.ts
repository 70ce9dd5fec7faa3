// What a key or a click must never do to the sound.
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { noise } from '../support/signals';

const channels = [noise(30_000), noise(30_000, 0.1, 2)];
const BOX = [
  [5000, 4000],
  [9000, 1000],
];
let editor;
let take = 0;

beforeAll(async () => (editor = await startEditor({ width: 1024, height: 640, asNew: true })));
beforeEach(() => editor.openSamples(channels, 44100, 32, `take ${take++}.wav`));
afterEach(() => expect(editor.errors).toEqual([]));
afterAll(() => editor.close());

const kinds = async () => (
  await editor.idle(),
  (await editor.operations()).map(({ kind }) => kind)
);
const lastNotice = async () => (await editor.notices()).at(-1);

test('at the start a click moves the playhead, and the picture has most of a small screen', async () => {
  await editor.drag([[12_000, 2000]]);
  expect(await kinds()).toEqual([]);
  expect(
    Math.abs((await editor.state(({ player }) => player.position.value)) - 12_000),
  ).toBeLessThan(40);
  const { width, height } = await editor.boxOf('burin-spectrogram');
  expect((width * height) / (1024 * 640)).toBeGreaterThan(0.5);
});

test('Delete on a row of History deletes that row, and leaves the selection’s sound', async () => {
  await editor.drag(BOX);
  await editor.press('Enter', 'Delete');
  await editor.click('History');
  await editor.idle();
  await (await editor.control('Heal', 'button.jump')).click();
  await editor.press('Delete');
  await editor.idle();
  const listed = await editor.state(({ document }) =>
    document.history.value.entries.map((one) => one.operation.kind),
  );
  expect(listed).toEqual(['erase']);
});

test('in no panel does Delete or Enter on a control edit the selection', async () => {
  await editor.drag(BOX);
  const tabs = await editor.texts('[role=tab]');
  expect(tabs.length).toBeGreaterThan(7);
  for (const tab of tabs) {
    await (await editor.control(tab, '[role=tab]')).click();
    for (const selector of ['[role=tab][aria-selected=true]', 'input[type=range]', 'select']) {
      await editor.page.evaluate(
        (wanted) => deepQuery(wanted, deepQuery('burin-side-panel')[0].shadowRoot)[0]?.focus(),
        selector,
      );
      await editor.press('Delete', 'Mod+X', ...(selector === 'select' ? [] : ['Enter']));
    }
  }
  expect(await kinds()).toEqual([]);
  expect(await editor.notices()).toContainEqual(expect.stringMatching(/only from the picture/));
  await editor.click('View');
  await editor.press('F6', 'Enter');
  expect(await kinds()).toEqual(['heal']);
});

test('Enter in the Notes tab does not heal', async () => {
  await editor.drag(BOX);
  await editor.click('Notes');
  await editor.press('Enter');
  expect(await kinds()).toEqual([]);
  await editor.click('Repair');
});

test('a selection that is off screen is shown, and not erased', async () => {
  await editor.drag(BOX);
  await editor.press('End', '+', '+', 'End', 'Delete');
  expect([await kinds(), await lastNotice()]).toEqual([[], expect.stringMatching(/off screen/)]);
  await editor.click('Show it');
  await editor.press('Delete');
  expect(await kinds()).toEqual(['erase']);
});

test('painting on a locked lane edits no channel, and offers to unlock it', async () => {
  await editor.click('Edit channel R');
  await editor.press('b');
  await editor.drag(BOX, { lane: 1 });
  expect(await kinds()).toEqual([]);
  await editor.click('Unlock R');
  await editor.drag(BOX, { lane: 1 });
  expect(await kinds()).toEqual(['gain']);
  await editor.press('m');
});

test('closing the tab asks first while an operation runs, and not after it', async () => {
  const asks = () =>
    editor.page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
  await editor.state(({ document }) => {
    const held = new Promise((resolve) => (window.finish = resolve));
    void document.revise('Heal', (history) => held.then(() => history));
  });
  expect(await asks()).toBe(true);
  await editor.page.evaluate(() => window.finish());
  await editor.idle();
  expect(await asks()).toBe(false);
});

test('steps that were gone back over outlast a new edit and a reload', async () => {
  await editor.drag(BOX);
  await editor.press('Enter', 'Delete');
  await editor.click('History');
  await editor.click('Original recording');
  await editor.press('F6', 'Mod+X');
  await editor.idle();
  expect(await lastNotice()).toMatch(/Nothing was changed/);
  await editor.drag([
    [20_000, 4000],
    [22_000, 1000],
  ]);
  await editor.press('Mod+X');
  await editor.idle();
  await editor.page.reload();
  await (await editor.control('Resume', '.notice button')).click();
  await editor.idle();
  await editor.click('History');
  await (await editor.control('Erase', 'button.jump')).click();
  expect(await kinds()).toEqual(['process', 'heal', 'erase']);
});
