// Installs a copy of this checkout as a user would. The checkout's own dist/ is never touched.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { recordingOf, shapeOf } from '../../src/audio/recording';
import { fingerprintOf } from '../../src/edit/fingerprint';
import { serialiseProject } from '../../src/edit/project';
import { channelsOf, fixture, open, written } from '../support/audio-files';
import { scratchFolder } from '../support/command';
import { startServer } from '../support/served';
import { noise, sum, tone } from '../support/signals';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const LONG = 1_200_000;
const RATE = 16000;
const scratch = scratchFolder();
afterAll(scratch.remove, LONG);

/** Without what `npm test` and the test runner add to the environment. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|VITEST|GIT_)/.test(name),
  ),
);

async function run(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

function copyOfCheckout(name) {
  const filter = (path) => !['node_modules', 'dist', '.git'].includes(basename(path));
  cpSync(ROOT, scratch.path(name), { recursive: true, filter });
  return scratch.path(name);
}

async function packed() {
  const copy = copyOfCheckout('to-pack');
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  return join(copy, (await run(copy, 'npm', 'pack')).trim().split('\n').at(-1));
}

async function gitUrl() {
  const copy = copyOfCheckout('repository');
  const author = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@localhost',
    '-c',
    'commit.gpgsign=false',
  ];
  await run(copy, 'git', 'init');
  await run(copy, 'git', 'add', '.');
  await run(copy, 'git', ...author, 'commit', '-m', 'Copy');
  return `git+${pathToFileURL(copy)}`;
}

/** A tone at 1 kHz with one click, a project for it, and two voices at azimuths 0° and 90°. */
async function writeInputs(folder) {
  const save = async (name, channels) => {
    const { contents } = await written(recordingOf(channels, RATE), { sampleFormat: 's24' });
    writeFileSync(join(folder, name), contents);
    return recordingOf(await channelsOf(await open(contents)), RATE);
  };
  const take = await save('take.wav', [
    sum(tone(1000, RATE, RATE), noise(RATE, 0.001)).fill(0.9, 3000, 3002),
  ]);
  const source = { name: 'take.wav', shape: shapeOf(take), fingerprint: await fingerprintOf(take) };
  writeFileSync(join(folder, 'take.burin.json'), serialiseProject({ source, entries: [] }));
  const [front, left] = [1, 2].map((seed) =>
    noise(3 * RATE, 0.1, seed).map((sample, n) => sample * Math.sin((seed * n) / 900) ** 4),
  );
  await save('scene.wav', [sum(front, left), left, noise(3 * RATE, 1e-4, 3), front]);
  writeFileSync(join(folder, 'chain.txt'), 'denoise --voice\nnormalise --peak -1\n');
  writeFileSync(join(folder, 'voice.m4a'), fixture('aac.m4a'));
}

const COMMANDS = [
  'info voice.m4a',
  'convert take.wav -o out.flac',
  'render take.wav -o out.png --width 64',
  'edit take.wav -o out.wav --from 0.2 --to 0.4 --erase',
  'apply take.wav take.burin.json -o out.wav',
  'detect take.wav',
  'repair take.wav -o out.wav --jobs 2',
  'notes take.wav -o out.wav --mute B5',
  'separate scene.wav -o stems',
  'encode scene.wav -o out.wav --array tetrahedral',
  'labels take.wav',
  'measure take.wav',
  'restore take.wav --dry-run',
  'run take.wav -o out.mp3 --chain chain.txt',
  'split take.wav -o tracks --at 0.5 --file-type m4a',
].map((line) => line.split(' '));

const manual = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
const EXAMPLES = [...manual.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);

describe.each([
  ['npm pack', packed],
  ['a git URL', gitUrl],
])('installed from %s', { timeout: LONG }, (way, specifierOf) => {
  const project = scratch.path(way);
  const command = join(project, 'node_modules/.bin/burin');

  beforeAll(async () => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', await specifierOf());
    await writeInputs(project);
  }, LONG);

  test('burin serves the editor and its notices', async () => {
    const { url, stop } = await startServer(command);
    const [page, editor, notices] = await Promise.all(
      ['', 'editor.js', 'third-party-notices.txt'].map(async (path) =>
        (await fetch(url + path)).text(),
      ),
    ).finally(stop);
    expect(page).toContain('<burin-editor');
    expect(editor).toContain('burin-editor');
    for (const name of ['lit', 'mediabunny', 'commander', '@martel/audio-file-decoder'])
      expect(notices).toContain(`\n${name} `);
  });

  test('burin runs every command', async () => {
    const help = await run(project, command, '--help');
    const listed = [
      ...help
        .split('Commands:')[1]
        .split('\n\n')[0]
        .matchAll(/^ {2}(\w+)/gm),
    ].map(([, name]) => name);
    expect(listed.sort()).toEqual([...COMMANDS.map(([name]) => name), 'help'].sort());
    for (const args of COMMANDS) await run(project, command, ...args);
  });

  test("the manual's examples run", async () => {
    EXAMPLES.forEach((code, index) => writeFileSync(join(project, `example-${index}.js`), code));
    writeFileSync(
      join(project, 'all.js'),
      EXAMPLES.map((_, index) => `await import('./example-${index}.js');`).join('\n'),
    );
    const output = await run(project, process.execPath, 'all.js');
    expect(output).toMatch(
      /^1 repairs \[\] \[\]\n48000 samples as s24\n\[\]\nloudest near 1000 Hz\nMIDI note 83\n/,
    );
    expect(
      [...output.matchAll(/azimuth (\S+)/g)]
        .map(([, degrees]) => Math.abs(Math.round(degrees / 10)))
        .sort(),
    ).toEqual([0, 9]);
  });

  test("the manual's examples compile against the types, and misuse does not", async () => {
    const misuse = `import { recordingOf } from 'burin';
      import 'burin/editor';
      // @ts-expect-error The rate is a number.
      recordingOf([], '48 kHz');
      await document.querySelector('burin-editor')?.open();`;
    const files = [...EXAMPLES, misuse].map((code, index) => {
      writeFileSync(join(project, `typed-${index}.ts`), code);
      return `typed-${index}.ts`;
    });
    const options = [
      '--noEmit',
      '--strict',
      '--skipDefaultLibCheck',
      '--module',
      'nodenext',
      '--types',
      'node',
      '--typeRoots',
      join(ROOT, 'node_modules/@types'),
    ];
    const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
    expect(await run(project, process.execPath, compiler, ...options, ...files)).toBe('');
  });
});
