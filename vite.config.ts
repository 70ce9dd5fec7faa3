import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { aacModules } from './scripts/aac-plugin.js';
import { thirdPartyNotices } from './scripts/notices-plugin.js';
import { wasmKernels } from './scripts/wasm-plugin.js';

const notices = thirdPartyNotices();
const sharedPlugins = () => [wasmKernels(), aacModules(), notices.collect()];
// Each worker is bundled apart, so a module that one loads late may be in another from the start.
const checks = { bundlerTimings: false, ineffectiveDynamicImport: false };
/** The Opus encoder loads it in Node only. */
const external = ['node:module'];
const hostedWorker = fileURLToPath(new URL('src/app/workers/hosted-worker.ts', import.meta.url));

/** With these, a run on two cores takes over a quarter of an hour. `THOROUGH=1 npm test` has them. */
const SLOW_TESTS = [
  'tests/package/install.test.ts',
  'tests/spatial/separate.test.ts',
  'tests/browser/embedding.test.ts',
  'tests/browser/long-file.test.ts',
  'tests/browser/axes.test.ts',
];

export default defineConfig({
  base: './',
  plugins: [...sharedPlugins(), notices.write()],
  worker: { format: 'es', plugins: sharedPlugins, rolldownOptions: { checks, external } },
  build: {
    outDir: 'dist/page',
    target: 'es2023',
    // The AAC decoder is this large, and loads only for AAC.
    chunkSizeWarningLimit: 2000,
    reportCompressedSize: false,
    rolldownOptions: {
      checks,
      external,
      input: { index: 'index.html', editor: 'components/burin-editor.ts' },
      preserveEntrySignatures: 'allow-extension',
      transform: { inject: { Worker: [hostedWorker, 'HostedWorker'] } },
      // Pages that embed the editor need a name that never changes.
      output: {
        entryFileNames: ({ name }) => (name === 'editor' ? 'editor.js' : 'assets/[name]-[hash].js'),
      },
    },
  },
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/firefox/**', ...(process.env.THOROUGH ? [] : SLOW_TESTS)],
    globalSetup: 'tests/support/find-browser.ts',
    setupFiles: 'tests/support/setup.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
