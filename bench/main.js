// `npm run bench [-- SUITE...]` runs the suites of bench/suites/, one by one.
// A suite's default export takes the options and yields rows: { work, burin, peer?, result? }.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'vite';
import { aacModules } from '../scripts/aac-plugin.js';
import { wasmKernels } from '../scripts/wasm-plugin.js';

const OUT = new URL('../node_modules/.cache/bench/', import.meta.url);
const folder = { type: 'string' };
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    speech: folder,
    music: folder,
    grooves: folder,
    noise: folder,
    drums: folder,
    built: { type: 'string' },
  },
});

async function printSuite(name) {
  const { default: suite } = await import(new URL(`${name}.js`, OUT).href);
  console.log(`\n## ${name}\n\n| Work | Burin | Peer | Result |\n|---|---|---|---|`);
  for await (const { work, burin, peer = '', result = '' } of suite(options)) {
    console.log(`| ${work} | ${burin} | ${peer} | ${result} |`);
  }
}

/** Suites are bundled like the product, because a test runner's module loader slows every call. */
async function buildAndRun() {
  const known = readdirSync(new URL('suites', import.meta.url)).map((file) => parse(file).name);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`No suite is called ${unknown}. There are: ${known.join(', ')}.`);
  const names = positionals.length > 0 ? positionals : known;
  const input = Object.fromEntries(names.map((name) => [name, `bench/suites/${name}.ts`]));
  await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    plugins: [wasmKernels(), aacModules()],
    build: {
      ssr: true,
      outDir: fileURLToPath(OUT),
      rolldownOptions: {
        // A pool looks for its threads' program beside its own chunk.
        input: { ...input, thread: 'src/node/thread.ts' },
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  });
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  for (const name of names) {
    const args = [...process.argv.slice(1), '--built', name];
    if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  }
}

await (options.built ? printSuite(options.built) : buildAndRun());
