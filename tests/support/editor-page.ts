// Drives the built page as a person would: by its labels, with the mouse and the keyboard.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hzToY } from '../../src/view/frequency-axis';
import { lanesOf } from '../../src/view/lanes';
import { sampleToX } from '../../src/view/time-axis';
import { launchBrowser } from './browser';
import { wavBytes, wavChannels } from './plain-wav';
import { startServer } from './served';

/**
 * A server, a browser and the editor in it. The browser has WebGPU only if `engine` is `webgpu` or
 * `webgpu` is true, because it starts faster without. Call `close` when done.
 */
export async function startEditor({
  engine = undefined,
  webgpu = engine === 'webgpu',
  command = undefined,
  ...options
} = {}) {
  const [server, browser] = await Promise.all([startServer(command), launchBrowser({ webgpu })]);
  const editor = await openTab(
    browser,
    server.url.href + (engine ? `?engine=${engine}` : ''),
    options,
  );
  const closeTab = editor.close.bind(editor);
  editor.close = async () => {
    await closeTab();
    await browser.close();
    server.stop();
  };
  return editor;
}

/**
 * `prepare` gets the blank page, before the editor loads. Unless `asNew`, the brush is then taken up
 * and the side panel shown.
 */
export async function openTab(
  browser,
  url,
  { width = 1200, height = 750, pixelRatio = 1, asNew = false, prepare } = {},
) {
  const page = await browser.newPage();
  page.setDefaultTimeout(100_000);
  await page.setViewport({ width, height, deviceScaleFactor: pixelRatio });
  const editor = new EditorPage(page);
  await page.evaluateOnNewDocument(defineDeepQuery);
  await prepare?.(page);
  await page.goto(url);
  await page.waitForFunction(() => document.querySelector('burin-editor')?.editor);
  if (!asNew) {
    await editor.state(({ tools, showsPanel }) => {
      tools.tool.value = 'brush';
      // The benchmarks also drive earlier builds, which always show it.
      if (showsPanel) showsPanel.value = true;
    });
  }
  await editor.idle();
  return editor;
}

/** Runs in the page: `deepQuery(selector)` finds elements in every shadow root. */
function defineDeepQuery() {
  window.deepQuery = (selector, root = document) =>
    [...root.querySelectorAll('*')].flatMap((element) => [
      ...(element.matches(selector) ? [element] : []),
      ...(element.shadowRoot ? window.deepQuery(selector, element.shadowRoot) : []),
    ]);
}

export class EditorPage {
  /** Uncaught exceptions and console errors. A test should find none. */
  errors = [];
  folder = mkdtempSync(join(tmpdir(), 'burin-page-'));

  constructor(page) {
    this.page = page;
    page.on('pageerror', (error) => this.errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
  }

  async close() {
    await this.page.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Runs `read(editor, ...args)` in the page, on the `Editor` of src/app. */
  async state(read, ...args) {
    const editor = await this.page.evaluateHandle(
      () => document.querySelector('burin-editor').editor,
    );
    return this.page.evaluate(read, editor, ...args);
  }

  /** Waits until no task runs, and every element with a `data-quality` is exact. */
  async idle() {
    await this.page.waitForFunction(
      async () => {
        const isIdle = () => {
          const pictures = deepQuery('[data-quality], burin-spectrogram');
          const tasks = document.querySelector('burin-editor')?.editor?.activity.tasks.value;
          const isDrawn = pictures.every(({ dataset }) => dataset.quality === 'exact');
          return tasks?.length === 0 && pictures.length > 0 && isDrawn;
        };
        for (let frame = 0; frame < 3; frame++) {
          await new Promise(requestAnimationFrame);
          if (!isIdle()) return false;
        }
        return true;
      },
      { polling: 'raf' },
    );
  }

  /** Writes a file into the test's folder, and gives its path. */
  file(name, contents) {
    writeFileSync(join(this.folder, name), contents);
    return join(this.folder, name);
  }

  /** Opens files through the picker. */
  async open(...paths) {
    await (await this.page.$('>>> burin-top-bar >>> input[type=file]')).uploadFile(...paths);
    await this.idle();
  }

  openSamples(channels, sampleRate = 44100, bits = 32, name = 'take.wav') {
    return this.open(this.file(name, wavBytes(channels, sampleRate, bits)));
  }

  /** The first visible match of `selector` whose label, tooltip or text is `name`. */
  async control(name, selector = 'button, input, select') {
    const found = await this.page
      .waitForFunction(
        (name, selector) =>
          deepQuery(selector).find(
            (element) =>
              element.checkVisibility() &&
              [
                element.ariaLabel,
                element.title,
                element.textContent.trim(),
                element.firstElementChild?.textContent,
              ].includes(name),
          ),
        { timeout: 20_000 },
        name,
        selector,
      )
      .catch(() => Promise.reject(new Error(`The page has no control called "${name}".`)));
    return found.asElement();
  }

  /** Clicks a button, a tab or a checkbox. */
  async click(name) {
    await (await this.control(name, 'button, input[type=checkbox]')).click();
  }

  async choose(name, option) {
    await (await this.control(name, 'select')).select(option);
  }

  /** Replaces a text box's text, presses Enter, and puts the focus back on the picture. */
  async type(name, text) {
    await (await this.control(name, 'input[type=text]')).focus();
    await this.press('Mod+A', 'Backspace');
    await this.page.keyboard.type(`${text}\n`);
    await this.focusPicture();
  }

  async slide(name, value) {
    await (
      await this.control(name, 'input[type=range]')
    ).evaluate((input, value) => {
      input.value = value;
      input.dispatchEvent(new Event('input'));
      input.dispatchEvent(new Event('change'));
    }, value);
  }

  async focusPicture() {
    await this.page.focus('>>> burin-tracks');
  }

  /** Keys such as `b`, `Delete` or `Mod+Shift+Z`, one after another. */
  async press(...chords) {
    for (const chord of chords) {
      const keys = chord
        .replace('Mod', process.platform === 'darwin' ? 'Meta' : 'Control')
        .split(/\+(?=.)/);
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
    }
  }

  async boxOf(selector) {
    return (await this.page.waitForSelector(`>>> ${selector}`)).boundingBox();
  }

  /** Where a sample and a frequency lie on the screen, in the given lane of the spectrogram. */
  async at(sample, hz, lane = 0) {
    const box = await this.boxOf('burin-spectrogram');
    const { time, frequency, channels } = await this.state(({ document: { viewport } }) => ({
      time: viewport.time.value,
      frequency: viewport.frequency.value,
      channels: viewport.channels.value,
    }));
    const { top, height } = lanesOf(channels, Math.round(box.height))[lane];
    return { x: box.x + sampleToX(time, sample), y: box.y + top + hzToY(frequency, hz, height) };
  }

  /** Drags through points on the screen, with `hold` (such as `Shift`) down. One point is a click. */
  async dragThrough([first, ...rest], { hold = undefined, steps = 4 } = {}) {
    const { mouse, keyboard } = this.page;
    if (hold) await keyboard.down(hold);
    await mouse.move(first.x, first.y);
    await mouse.down();
    for (const { x, y } of rest) await mouse.move(x, y, { steps });
    await mouse.up();
    if (hold) await keyboard.up(hold);
    await this.idle();
  }

  /** Drags through `[sample, hz]` points of the spectrogram. */
  async drag(points, { lane = 0, ...options } = {}) {
    await this.dragThrough(
      await Promise.all(points.map(([n, hz]) => this.at(n, hz, lane))),
      options,
    );
  }

  /** The path and suggested name of the file that `action` makes the browser download. */
  async downloaded(action) {
    const [[name, path]] = Object.entries(await this.allDownloaded(1, action));
    return { path, name };
  }

  /** The paths of the `count` files that `action` makes the browser download, by their suggested names. */
  async allDownloaded(count, action) {
    const session = await this.page.browser().target().createCDPSession();
    const behavior = { behavior: 'allowAndName', downloadPath: this.folder, eventsEnabled: true };
    await session.send('Browser.setDownloadBehavior', behavior);
    const paths = {};
    session.on('Browser.downloadWillBegin', ({ guid, suggestedFilename }) => {
      paths[suggestedFilename] = join(this.folder, guid);
    });
    const ended = new Promise((resolve) =>
      session.on(
        'Browser.downloadProgress',
        ({ state }) => state !== 'inProgress' && --count === 0 && resolve(),
      ),
    );
    await action();
    await ended;
    await session.detach();
    return paths;
  }

  /** Exports with the default settings, and gives the file's bytes. */
  async exportedBytes() {
    await this.click('Export');
    return readFileSync((await this.downloaded(() => this.click('Export the file'))).path);
  }

  /** The same, as one array a channel. */
  async exported() {
    return wavChannels(await this.exportedBytes());
  }

  /** The text of every element that matches, in any shadow root. */
  texts(selector) {
    return this.page.evaluate(
      (selector) =>
        deepQuery(selector).map((element) => element.textContent.trim().replace(/\s+/g, ' ')),
      selector,
    );
  }

  notices() {
    return this.texts('.notice > span');
  }

  /** The operations that are in effect. */
  operations() {
    return this.state(({ document }) => document.history.value.operations);
  }
}
