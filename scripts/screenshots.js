// Makes the screenshots of docs/images by driving the built page through its demos.
/* global deepQuery */
import { runnerImport } from 'vite';

const { startEditor } = (await runnerImport('./tests/support/editor-page.ts')).module;
const editor = await startEditor({ width: 1280, height: 760 });
const RATE = 44100;

async function save(name) {
  await editor.idle();
  await editor.page.screenshot({ path: `docs/images/${name}.png` });
}

async function openTab(name) {
  await (await editor.control(name, '[role=tab]')).click();
  await editor.idle();
}

async function openDemo(title) {
  await editor.choose('Demos', title);
  await editor.idle();
}

try {
  const { x, y } = await editor.at(2.35 * RATE, 6645);
  await editor.page.mouse.move(x, y);
  await editor.page.waitForFunction(() => deepQuery('burin-editor')[0].editor.probe.reading.value);
  await save('editor');

  await openTab('Repair');
  await editor.click('Find clicks');
  await save('repair');

  await openDemo('Worn recording');
  await openTab('Restore');
  await editor.click('Examine the recording');
  await save('restore');
  await editor.click('De-hum');
  await editor.click('Removed');
  await save('dehum');

  await openDemo('Wrong note');
  await openTab('Notes');
  for (const [field, text] of Object.entries({ Notes: 'F#5', From: '4.4', To: '5.6' }))
    await editor.type(field, text);
  await save('notes');

  await openTab('Separate');
  await editor.click('Open a demo scene');
  await editor.idle();
  await (await editor.control('Separate', 'button:not([role=tab])')).click();
  await save('separate');
} finally {
  await editor.close();
}
